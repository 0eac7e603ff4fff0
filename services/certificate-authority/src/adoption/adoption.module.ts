import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { CertificatesModule } from '../certificates/certificates.module';
import { Token } from '../tokens/token.entity';
import { TokensModule } from '../tokens/tokens.module';
import { AdoptionService } from './adoption.service';

@Module({
  imports: [TypeOrmModule.forFeature([Token, Certificate]), CertificatesModule, TokensModule],
  providers: [AdoptionService],
})
export class AdoptionModule {}
