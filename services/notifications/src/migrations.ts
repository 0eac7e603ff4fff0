import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Notifications',
    '2026-12-21',
    `CREATE TABLE notifications (
       id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
       user_id uuid NOT NULL,
       email text NOT NULL,
       at timestamptz NOT NULL,
       text text NOT NULL,
       request_id uuid,
       urgent boolean NOT NULL,
       read_at timestamptz,
       mail text NOT NULL CHECK (mail IN ('none', 'waiting', 'sent', 'refused')),
       queued_at timestamptz NOT NULL DEFAULT clock_timestamp()
     );
     CREATE INDEX ON notifications (user_id, at);
     CREATE INDEX ON notifications (user_id) WHERE mail = 'waiting'`,
  ),
  migration('Calendar entries', '2026-12-24T16:44Z', `ALTER TABLE notifications ADD calendar_entry jsonb`),
];
