import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { SignaturesService } from './signatures.service';

@Module({ imports: [TypeOrmModule.forFeature([Certificate])], providers: [SignaturesService] })
export class SignaturesModule {}
