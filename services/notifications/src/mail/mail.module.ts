import { Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { MailSettings } from '@nross/contracts';
import { Notification } from '../inbox/notification.entity';
import { MailService, mailSettingsToken } from './mail.service';

@Module({ imports: [TypeOrmModule.forFeature([Notification])], providers: [MailService] })
export class MailModule {
  static register(settings: MailSettings): DynamicModule {
    return { module: MailModule, providers: [{ provide: mailSettingsToken, useValue: settings }] };
  }
}
