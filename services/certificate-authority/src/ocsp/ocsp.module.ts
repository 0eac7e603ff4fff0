import { Module } from '@nestjs/common';
import { OcspService } from './ocsp.service';

@Module({ providers: [OcspService] })
export class OcspModule {}
