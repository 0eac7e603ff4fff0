import { Module } from '@nestjs/common';
import { TrafficModule } from '../traffic/traffic.module';
import { PkiService } from './pki.service';

@Module({ imports: [TrafficModule], providers: [PkiService] })
export class PkiModule {}
