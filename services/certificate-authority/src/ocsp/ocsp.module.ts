import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { GatewayCertificate } from './gateway-certificate.entity';
import { OcspService } from './ocsp.service';

@Module({ imports: [TypeOrmModule.forFeature([GatewayCertificate])], providers: [OcspService] })
export class OcspModule {}
