import type { ServiceDefinition } from '@nross/platform';
import { Certificate } from './certificates/certificate.entity';
import { CertificateRegistry } from './certificates/certificate-registry';
import { Issuance } from './certificates/issuance';
import { Authority } from './keys/authority';
import { migrations } from './migrations';
import { Status } from './status/status';
import { CustodyEntry, Token } from './tokens/token.entity';
import { TokenRegistry } from './tokens/token-registry';

export { Authority, createAuthority, openAuthority } from './keys/authority';

export function certificateAuthority(authority: Authority): ServiceDefinition {
  return {
    name: 'certificate-authority',
    migrations,
    entities: [Certificate, Token, CustodyEntry],
    providers: [
      { provide: Authority, useValue: authority },
      Issuance,
      CertificateRegistry,
      TokenRegistry,
      Status,
    ],
  };
}
