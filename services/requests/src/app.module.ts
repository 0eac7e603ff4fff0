import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@nross/platform';
import { Attachment } from './attachments/attachment.entity';
import { AttachmentsModule } from './attachments/attachments.module';
import { CalendarModule } from './calendar/calendar.module';
import { ClaimsModule } from './claims/claims.module';
import { HeldClaim } from './claims/held-claim.entity';
import { ClosedDaysModule } from './closed-days/closed-days.module';
import { ClosureModule } from './closure/closure.module';
import { ConflictsModule } from './conflicts/conflicts.module';
import { DecisionsModule } from './decisions/decisions.module';
import { ExaminationModule } from './examination/examination.module';
import { FilingModule } from './filing/filing.module';
import { FollowUpsModule } from './follow-ups/follow-ups.module';
import { Call } from './idempotency/call.entity';
import { IdempotencyModule } from './idempotency/idempotency.module';
import { NamesakesModule } from './namesakes/namesakes.module';
import { PapersModule } from './papers/papers.module';
import { Pickup } from './pickups/pickup.entity';
import { PickupsModule } from './pickups/pickups.module';
import { Engine } from './recovery/engine.entity';
import { RecoveryModule } from './recovery/recovery.module';
import { EarlyRevocation } from './renewals/early-revocation.entity';
import { Holding } from './renewals/holding.entity';
import { LiveCertificate } from './renewals/live-certificate.entity';
import { RenewalsModule } from './renewals/renewals.module';
import { Report } from './reports/report.entity';
import { ReportsModule } from './reports/reports.module';
import { ChangeRequest } from './requests/request.entity';
import { RequestsModule } from './requests/requests.module';
import { Share } from './requests/share.entity';
import { StrandingModule } from './stranding/stranding.module';
import { SubmissionsModule } from './submissions/submissions.module';
import { Task } from './tasks/task.entity';
import { TasksModule } from './tasks/tasks.module';
import { TimelineEntry } from './timeline/timeline-entry.entity';
import { TimelineModule } from './timeline/timeline.module';
import { ViewsModule } from './views/views.module';
import { WithdrawalsModule } from './withdrawals/withdrawals.module';
import { WorkflowsModule } from './workflows/workflows.module';

@Module({
  imports: [
    AttachmentsModule,
    CalendarModule,
    ClaimsModule,
    ClosedDaysModule,
    ClosureModule,
    ConflictsModule,
    DecisionsModule,
    ExaminationModule,
    FilingModule,
    FollowUpsModule,
    ReportsModule,
    WithdrawalsModule,
    IdempotencyModule,
    NamesakesModule,
    PapersModule,
    PickupsModule,
    RecoveryModule,
    RenewalsModule,
    RequestsModule,
    StrandingModule,
    SubmissionsModule,
    TasksModule,
    TimelineModule,
    ViewsModule,
    WorkflowsModule,
  ],
})
class AppModule {}

export const requests: ServiceDefinition = {
  name: 'requests',
  module: AppModule,
  entities: [
    Attachment,
    Call,
    ChangeRequest,
    EarlyRevocation,
    Engine,
    HeldClaim,
    Holding,
    LiveCertificate,
    Pickup,
    Report,
    Share,
    Task,
    TimelineEntry,
  ],
};
