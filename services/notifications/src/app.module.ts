import { Module } from '@nestjs/common';
import type { MailSettings } from '@nross/contracts';
import type { ServiceDefinition } from '@nross/platform';
import { InboxModule } from './inbox/inbox.module';
import { Notification } from './inbox/notification.entity';
import { MailModule } from './mail/mail.module';

@Module({})
class AppModule {}

/** Without mail settings, notifications reach only the inboxes. */
export function notifications(mail: MailSettings | undefined): ServiceDefinition {
  const imports = [
    InboxModule.register({ mailed: Boolean(mail) }),
    ...(mail ? [MailModule.register(mail)] : []),
  ];
  return { name: 'notifications', module: { module: AppModule, imports }, entities: [Notification] };
}
