import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ChangeRequest } from './request.entity';
import { RequestsService } from './requests.service';
import { Share } from './share.entity';

@Module({
  imports: [TypeOrmModule.forFeature([ChangeRequest, Share])],
  providers: [RequestsService],
  exports: [RequestsService],
})
export class RequestsModule {}
