import type { MailSettings } from '@nross/contracts';
import type { ServiceDefinition } from '@nross/platform';
import { Inbox } from './inbox';
import { mailSettingsToken, Mailer } from './mailer';
import { Notification } from './notification.entity';

export { migrations } from './migrations';

export function notifications(mail: MailSettings | undefined): ServiceDefinition {
  return {
    name: 'notifications',
    entities: [Notification],
    providers: [Inbox, { provide: mailSettingsToken, useValue: mail ?? null }, ...(mail ? [Mailer] : [])],
  };
}
