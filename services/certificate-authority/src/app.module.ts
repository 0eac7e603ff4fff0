import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@nross/platform';
import { AdoptionModule } from './adoption/adoption.module';
import { Certificate } from './certificates/certificate.entity';
import { CertificatesModule } from './certificates/certificates.module';
import { KnownIssuer } from './certificates/known-issuer.entity';
import { Crl } from './crls/crl.entity';
import { CrlsModule } from './crls/crls.module';
import { IssuanceModule } from './issuance/issuance.module';
import { Personalisation } from './issuance/personalisation.entity';
import type { Authority } from './keys/authority';
import { KeysModule } from './keys/keys.module';
import { GatewayCertificate } from './ocsp/gateway-certificate.entity';
import { OcspModule } from './ocsp/ocsp.module';
import { SignaturesModule } from './signatures/signatures.module';
import { CustodyEntry } from './tokens/custody-entry.entity';
import { Token } from './tokens/token.entity';
import { TokensModule } from './tokens/tokens.module';

@Module({
  imports: [
    TokensModule,
    CertificatesModule,
    CrlsModule,
    OcspModule,
    IssuanceModule,
    AdoptionModule,
    SignaturesModule,
  ],
})
class AppModule {}

export function certificateAuthority(authority: Authority): ServiceDefinition {
  return {
    name: 'certificate-authority',
    module: { module: AppModule, imports: [KeysModule.forRoot(authority)] },
    entities: [Certificate, KnownIssuer, GatewayCertificate, Personalisation, Crl, Token, CustodyEntry],
  };
}
