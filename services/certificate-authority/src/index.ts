import type { ServiceDefinition } from '@nross/platform';
import { Adoption } from './certificates/adoption';
import { Certificate } from './certificates/certificate.entity';
import { CertificateRegistry } from './certificates/certificate-registry';
import { Issuance } from './certificates/issuance';
import { Signatures } from './certificates/signatures';
import { Authority } from './keys/authority';
import { migrations } from './migrations';
import { ExpiryWarnings } from './status/expiry-warnings';
import { Status } from './status/status';
import { Stock } from './tokens/stock';
import { CustodyEntry, Token } from './tokens/token.entity';
import { TokenRegistry } from './tokens/token-registry';

export { Authority, openAuthority } from './keys/authority';
export { KeyError, type KeyOptions } from './keys/key-files';
export { KeyFolder } from './keys/key-folder';
export { Root } from './keys/root';

export function certificateAuthority(authority: Authority): ServiceDefinition {
  return {
    name: 'certificate-authority',
    migrations,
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
      ExpiryWarnings,
    ],
  };
}
