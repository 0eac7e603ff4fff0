import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Audit log',
    '2026-12-21',
    `CREATE TABLE entries (
       position integer PRIMARY KEY,
       event_id uuid NOT NULL UNIQUE,
       type text NOT NULL,
       source text NOT NULL,
       at timestamptz NOT NULL,
       summary text NOT NULL,
       clause text,
       actor jsonb,
       participant_id uuid,
       user_id uuid,
       request_id uuid,
       details jsonb NOT NULL,
       hash text NOT NULL
     );
     CREATE INDEX ON entries (at);
     CREATE INDEX ON entries (request_id);
     CREATE INDEX ON entries (user_id);
     CREATE INDEX ON entries (participant_id);
     CREATE TABLE checkpoints (position integer PRIMARY KEY, signed jsonb NOT NULL);

     -- Another role runs this migration and owns the tables, so the service cannot give itself more than this.
     GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA audit TO nross_audit;
     GRANT UPDATE (sent_at) ON outbox TO nross_audit;
     GRANT UPDATE (status, cause) ON parked_events TO nross_audit`,
  ),
];
