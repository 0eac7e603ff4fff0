import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { Attachment } from './attachment.entity';
import { AttachmentsService } from './attachments.service';
import { EnrolmentFilesService } from './enrolment-files.service';

@Module({
  imports: [TypeOrmModule.forFeature([Attachment, ChangeRequest])],
  providers: [AttachmentsService, EnrolmentFilesService],
  exports: [AttachmentsService],
})
export class AttachmentsModule {}
