import { Module } from '@nestjs/common';
import { TrafficModule } from '../traffic/traffic.module';
import { PkiService } from './pki.service';
import { RegistrationService } from './registration.service';

@Module({ imports: [TrafficModule], providers: [PkiService, RegistrationService] })
export class PkiModule {}
