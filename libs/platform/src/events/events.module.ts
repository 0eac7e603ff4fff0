import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OutboxMessage } from '../database/outbox-message.entity';
import { ParkedEvent } from '../database/parked-event.entity';
import { ConsumerService } from './consumer.service';
import { EventsService } from './events.service';
import { OutboxService } from './outbox.service';

@Module({
  imports: [DiscoveryModule, TypeOrmModule.forFeature([OutboxMessage, ParkedEvent])],
  providers: [OutboxService, ConsumerService, EventsService],
})
export class EventsModule {}
