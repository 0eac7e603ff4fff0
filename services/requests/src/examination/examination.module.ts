import { Module } from '@nestjs/common';
import { ExaminationService } from './examination.service';
import { OutlookService } from './outlook.service';

@Module({ providers: [ExaminationService, OutlookService], exports: [ExaminationService, OutlookService] })
export class ExaminationModule {}
