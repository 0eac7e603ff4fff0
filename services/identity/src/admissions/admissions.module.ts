import { Module } from '@nestjs/common';
import { AdmissionsService } from './admissions.service';

@Module({ providers: [AdmissionsService] })
export class AdmissionsModule {}
