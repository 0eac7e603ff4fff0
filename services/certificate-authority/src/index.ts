import type { ServiceDefinition } from '@nross/platform';
import { Adoption } from './certificates/adoption';
import { Certificate } from './certificates/certificate.entity';
import { CertificateRegistry } from './certificates/certificate-registry';
import { Issuance } from './certificates/issuance';
import { Signatures } from './certificates/signatures';
import { Authority } from './keys/authority';
import { Crls } from './status/crls';
import { ExpiryWarnings } from './status/expiry-warnings';
import { Status } from './status/status';
import { Stock } from './tokens/stock';
import { CustodyEntry, Token } from './tokens/token.entity';
import { TokenRegistry } from './tokens/token-registry';

export { migrations } from './migrations';
export {
  Authority,
  type Generation,
  openAuthority,
  storedAuthority,
  type StoredAuthority,
} from './keys/authority';
export { KeyError, type KeyOptions } from './keys/key-files';
export { KeyFolder } from './keys/key-folder';
export { Root } from './keys/root';

export function certificateAuthority(authority: Authority): ServiceDefinition {
  return {
    name: 'certificate-authority',
    entities: [Certificate, Token, CustodyEntry],
    providers: [
      { provide: Authority, useValue: authority },
      Issuance,
      Adoption,
      Signatures,
      CertificateRegistry,
      TokenRegistry,
      Stock,
      Status,
      Crls,
      ExpiryWarnings,
    ],
  };
}
