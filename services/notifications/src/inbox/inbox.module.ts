import { Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { inboxOptionsToken, InboxService, type InboxOptions } from './inbox.service';
import { Notification } from './notification.entity';

@Module({ imports: [TypeOrmModule.forFeature([Notification])], providers: [InboxService] })
export class InboxModule {
  static register(options: InboxOptions): DynamicModule {
    return { module: InboxModule, providers: [{ provide: inboxOptionsToken, useValue: options }] };
  }
}
