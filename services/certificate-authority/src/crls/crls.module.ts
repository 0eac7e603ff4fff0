import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Crl } from './crl.entity';
import { CrlsService } from './crls.service';

@Module({ imports: [TypeOrmModule.forFeature([Crl])], providers: [CrlsService], exports: [CrlsService] })
export class CrlsModule {}
