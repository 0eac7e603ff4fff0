import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Certificate } from './certificate.entity';
import { CertificatesService } from './certificates.service';
import { IssuersService } from './issuers.service';
import { KnownIssuer } from './known-issuer.entity';

@Module({
  imports: [TypeOrmModule.forFeature([Certificate, KnownIssuer])],
  providers: [CertificatesService, IssuersService],
  exports: [CertificatesService],
})
export class CertificatesModule {}
