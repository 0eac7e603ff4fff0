import type { MailSettings } from '@nross/contracts';
import type { ServiceDefinition } from '@nross/platform';
import { Inbox } from './inbox';
import { mailSettingsToken, Mailer } from './mailer';
import { migrations } from './migrations';
import { Notification } from './notification.entity';

export function notifications(mail: MailSettings | undefined): ServiceDefinition {
  return {
    name: 'notifications',
    migrations,
    entities: [Notification],
    providers: [Inbox, { provide: mailSettingsToken, useValue: mail ?? null }, ...(mail ? [Mailer] : [])],
  };
}
