import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AttachmentsModule } from '../attachments/attachments.module';
import { ExaminationModule } from '../examination/examination.module';
import { NamesakesModule } from '../namesakes/namesakes.module';
import { Pickup } from '../pickups/pickup.entity';
import { PickupsModule } from '../pickups/pickups.module';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { TimelineModule } from '../timeline/timeline.module';
import { InboxService } from './inbox.service';
import { PickupListService } from './pickup-list.service';
import { RequestViewsService } from './request-views.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([ChangeRequest, Pickup, Task]),
    AttachmentsModule,
    ExaminationModule,
    NamesakesModule,
    PickupsModule,
    RequestsModule,
    TimelineModule,
  ],
  providers: [InboxService, PickupListService, RequestViewsService],
  exports: [RequestViewsService],
})
export class ViewsModule {}
