import type { ServiceDefinition } from '@nross/platform';
import { Inbox } from './inbox';
import { mailSettingsToken, Mailer, type MailSettings } from './mailer';
import { migrations } from './migrations';
import { Notification } from './notification.entity';

export { mailSettings } from './mailer';

export function notifications(mail: MailSettings | undefined): ServiceDefinition {
  return {
    name: 'notifications',
    migrations,
    entities: [Notification],
    providers: [Inbox, { provide: mailSettingsToken, useValue: mail ?? null }, ...(mail ? [Mailer] : [])],
  };
}
