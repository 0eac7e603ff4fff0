import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { WorkflowClientModule } from '@nross/platform';
import { ExaminationModule } from '../examination/examination.module';
import { FilingModule } from '../filing/filing.module';
import { TasksModule } from '../tasks/tasks.module';
import { WorkflowsModule } from '../workflows/workflows.module';
import { Holding } from './holding.entity';
import { LiveCertificate } from './live-certificate.entity';
import { LiveCertificatesService } from './live-certificates.service';
import { RenewalClocksService } from './renewal-clocks.service';
import { RenewalFiguresService } from './renewal-figures.service';
import { RenewalListService } from './renewal-list.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([Holding, LiveCertificate]),
    ExaminationModule,
    FilingModule,
    TasksModule,
    WorkflowClientModule,
    WorkflowsModule,
  ],
  providers: [LiveCertificatesService, RenewalClocksService, RenewalFiguresService, RenewalListService],
  exports: [RenewalClocksService],
})
export class RenewalsModule {}
