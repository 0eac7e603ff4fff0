import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { CertificatesModule } from '../certificates/certificates.module';
import { CrlsModule } from '../crls/crls.module';
import { TokensModule } from '../tokens/tokens.module';
import { IssuanceService } from './issuance.service';
import { Personalisation } from './personalisation.entity';
import { PersonalisationsService } from './personalisations.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([Certificate, Personalisation]),
    CertificatesModule,
    CrlsModule,
    TokensModule,
  ],
  providers: [IssuanceService, PersonalisationsService],
})
export class IssuanceModule {}
