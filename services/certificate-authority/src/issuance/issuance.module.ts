import { Module } from '@nestjs/common';
import { CertificatesModule } from '../certificates/certificates.module';
import { CrlsModule } from '../crls/crls.module';
import { TokensModule } from '../tokens/tokens.module';
import { IssuanceService } from './issuance.service';

@Module({ imports: [CertificatesModule, CrlsModule, TokensModule], providers: [IssuanceService] })
export class IssuanceModule {}
