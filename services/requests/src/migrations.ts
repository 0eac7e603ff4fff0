import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Requests and tasks',
    '2026-12-21',
    `CREATE SEQUENCE request_numbers;
     CREATE TABLE requests (
       id uuid PRIMARY KEY,
       reference text NOT NULL UNIQUE,
       kind text NOT NULL,
       channel text NOT NULL,
       status text NOT NULL,
       reason text,
       urgent boolean NOT NULL,
       participant_id uuid NOT NULL,
       participant_name text NOT NULL,
       about text NOT NULL,
       submitted_by jsonb,
       submitted_at timestamptz NOT NULL,
       closed_at timestamptz,
       revision integer NOT NULL,
       content jsonb NOT NULL,
       remarks text,
       changes jsonb NOT NULL,
       initials jsonb NOT NULL,
       approved_by text,
       duties jsonb NOT NULL,
       carried_out boolean NOT NULL DEFAULT false,
       stop jsonb,
       memo jsonb,
       started boolean NOT NULL DEFAULT false,
       restart boolean NOT NULL DEFAULT false,
       correlation_id text
     );
     CREATE INDEX ON requests (participant_id, status);
     CREATE INDEX ON requests (submitted_at);
     CREATE INDEX ON requests (id) WHERE NOT started;
     CREATE INDEX ON requests (kind) WHERE status = 'open';
     -- The Temporal namespace that the workflows were started in.
     CREATE TABLE engine (namespace_id text NOT NULL);
     INSERT INTO engine VALUES ('');

     CREATE TABLE subjects (
       request_id uuid REFERENCES requests,
       user_id uuid,
       position integer NOT NULL,
       name text NOT NULL,
       username text,
       certificate_serial text,
       status text NOT NULL,
       reason text,
       stop jsonb,
       PRIMARY KEY (request_id, user_id)
     );
     CREATE INDEX ON subjects (user_id, status);

     -- The key is what keeps two open requests off one user.
     CREATE TABLE claims (key text PRIMARY KEY, request_id uuid NOT NULL REFERENCES requests, user_id uuid);
     CREATE INDEX ON claims (request_id);

     CREATE TABLE tasks (
       id uuid PRIMARY KEY,
       request_id uuid NOT NULL REFERENCES requests,
       user_id uuid,
       participant_id uuid NOT NULL,
       about text NOT NULL,
       sequence integer NOT NULL,
       step text NOT NULL,
       roles text[] NOT NULL,
       permits jsonb NOT NULL,
       barred jsonb NOT NULL,
       status text NOT NULL CHECK (status IN ('open', 'decided', 'cancelled')),
       escalated boolean NOT NULL DEFAULT false,
       opened_at timestamptz NOT NULL,
       remind_at timestamptz NOT NULL,
       due_at timestamptz NOT NULL,
       expires_at timestamptz,
       appointment timestamptz,
       decided_at timestamptz,
       decision jsonb,
       result jsonb
     );
     CREATE UNIQUE INDEX ON tasks (request_id, user_id, sequence) NULLS NOT DISTINCT;
     CREATE UNIQUE INDEX one_open_task ON tasks (request_id, user_id) NULLS NOT DISTINCT WHERE status = 'open';

     -- Calls that had an effect, by idempotency key.
     CREATE TABLE calls (key text PRIMARY KEY, digest text NOT NULL, request_id uuid NOT NULL);

     CREATE TABLE timeline (
       event_id uuid PRIMARY KEY,
       position bigint GENERATED ALWAYS AS IDENTITY,
       request_id uuid NOT NULL,
       at timestamptz NOT NULL,
       type text NOT NULL,
       summary text NOT NULL,
       clause text,
       actor jsonb
     );
     CREATE INDEX ON timeline (request_id);

     CREATE TABLE attachments (
       id uuid PRIMARY KEY,
       request_id uuid REFERENCES requests,
       current boolean NOT NULL DEFAULT false,
       uploaded_by uuid NOT NULL,
       uploaded_at timestamptz NOT NULL,
       file_name text NOT NULL,
       media_type text NOT NULL,
       size integer NOT NULL,
       sha256 text NOT NULL,
       content bytea NOT NULL
     );
     CREATE INDEX ON attachments (request_id);

     CREATE TABLE pickups (
       id uuid PRIMARY KEY,
       slot timestamptz NOT NULL,
       status text NOT NULL CHECK (status IN ('booked', 'kept', 'missed', 'cancelled')),
       request_id uuid NOT NULL REFERENCES requests,
       user_id uuid NOT NULL,
       user_name text NOT NULL
     );
     CREATE INDEX ON pickups (slot);
     CREATE UNIQUE INDEX one_booking ON pickups (request_id, user_id) WHERE status = 'booked';

     -- The live certificates, as the certificate authority's events tell of them.
     CREATE TABLE certificates (
       serial text PRIMARY KEY,
       user_id uuid NOT NULL,
       username text NOT NULL,
       holder_name text NOT NULL,
       participant_id uuid NOT NULL,
       participant_name text NOT NULL,
       not_after timestamptz NOT NULL,
       watched boolean NOT NULL DEFAULT false,
       revoked boolean NOT NULL DEFAULT false,
       search text GENERATED ALWAYS AS (lower(regexp_replace(
         normalize(holder_name || ' ' || username || ' ' || participant_name, NFD), '[\\u0300-\\u036f]', '', 'g'
       ))) STORED
     );
     -- Certificates whose revocation was heard of before their issue, as after a resend.
     CREATE TABLE early_revocations (serial text PRIMARY KEY);
     -- How many of them each participant has, so that no figure needs to count them all.
     CREATE TABLE holdings (participant_id uuid PRIMARY KEY, participant_name text NOT NULL, count integer NOT NULL);
     CREATE INDEX ON certificates (not_after, serial) INCLUDE (participant_id) WHERE NOT revoked;
     CREATE INDEX ON certificates (holder_name, serial);
     CREATE INDEX ON certificates (participant_name, not_after, serial);
     CREATE INDEX ON certificates USING gin (search public.gin_trgm_ops);
     CREATE INDEX ON certificates (user_id);
     CREATE INDEX ON certificates (participant_id, not_after);
     CREATE INDEX ON certificates (serial) WHERE revoked OR NOT watched`,
  ),
  migration(
    'Shares, reservations and reports',
    '2026-12-24T16:30Z',
    `ALTER TABLE subjects ADD stage text NOT NULL DEFAULT 'waiting' CHECK (stage IN ('waiting', 'reserved', 'carried-out'));
     UPDATE subjects s SET stage = 'carried-out' FROM requests r, tasks t
     WHERE r.id = s.request_id AND t.request_id = r.id AND coalesce(t.user_id, s.user_id) = s.user_id
       AND (r.carried_out OR t.decision ->> 'action' = 'issue')
       AND CASE r.kind
         WHEN 'password-reset' THEN t.decision ->> 'action' = 'application-password'
         WHEN 'participant-onboarding' THEN true
         WHEN 'profile-amendment' THEN true
         WHEN 'participant-details' THEN true
         ELSE t.decision ->> 'action' IN ('issue', 'revoke')
       END;

     ALTER TABLE tasks ADD reserved_by uuid, ADD untold jsonb, ADD paused boolean NOT NULL DEFAULT false;
     CREATE INDEX ON tasks (id) WHERE untold IS NOT NULL;
     CREATE INDEX ON tasks (user_id) WHERE reserved_by IS NOT NULL;
     ALTER TABLE requests ADD resumed_at timestamptz;

     CREATE TABLE reports (
       request_id uuid REFERENCES requests,
       user_id uuid,
       participant_id uuid NOT NULL,
       token_serial text,
       ground text NOT NULL,
       reported_at timestamptz NOT NULL,
       status text NOT NULL CHECK (status IN ('open', 'revoked', 'false-alarm')),
       follow_up_id uuid REFERENCES requests,
       PRIMARY KEY (request_id, user_id)
     );
     CREATE INDEX ON reports (participant_id, user_id) WHERE status = 'open';
     -- Until now a report was its request. One whose user is no longer blocked is settled at the first start.
     INSERT INTO reports (request_id, user_id, participant_id, ground, reported_at, status)
     SELECT r.id, s.user_id, r.participant_id, r.content ->> 'ground', r.submitted_at, 'open'
     FROM requests r JOIN subjects s ON s.request_id = r.id
     WHERE r.urgent AND s.stage = 'waiting'
       AND (r.status = 'open' OR s.certificate_serial IN (SELECT serial FROM certificates WHERE NOT revoked))
       AND NOT EXISTS (
         SELECT FROM tasks WHERE request_id = r.id AND step <> 'approve' AND decision #>> '{details,falseAlarm}' = 'true'
       );

     -- Reporting is no longer a duty. A workflow keeps its task's bars, so it is started again to read them afresh.
     WITH freed AS (
       UPDATE tasks t SET barred = barred - (r.submitted_by ->> 'id') FROM requests r
       WHERE r.id = t.request_id AND r.channel = 'report' AND t.status = 'open'
         AND barred ->> (r.submitted_by ->> 'id') = 'same-person'
       RETURNING r.id
     )
     UPDATE requests SET duties = duties - (submitted_by ->> 'id'), restart = restart OR id IN (SELECT id FROM freed)
     WHERE channel = 'report' AND status = 'open' AND submitted_by IS NOT NULL`,
  ),
  migration(
    'Evaluators, signers and withheld functions',
    '2026-12-24T16:48Z',
    `ALTER TABLE requests ADD evaluated_by jsonb, ADD signed_by_signatory boolean, ADD withheld text[];
     UPDATE requests r SET evaluated_by = coalesce(
       (SELECT (decision -> 'by') - 'roles' - 'participantId' FROM tasks
        WHERE request_id = r.id AND decision ->> 'action' = CASE r.channel WHEN 'paper' THEN 'correct' ELSE 'evaluate' END
        ORDER BY sequence DESC LIMIT 1),
       CASE r.channel WHEN 'paper' THEN submitted_by END
     )
     WHERE status = 'open'`,
  ),
  migration(
    'Appointments',
    '2026-12-24T17:11Z',
    `ALTER TABLE requests ADD appointment_first boolean NOT NULL DEFAULT false;
     ALTER TABLE tasks ADD called_off boolean NOT NULL DEFAULT false;
     ALTER TABLE pickups ADD brings_token boolean NOT NULL DEFAULT false;
     UPDATE pickups p SET brings_token = true FROM tasks t
     WHERE p.status = 'booked' AND t.request_id = p.request_id AND t.user_id = p.user_id AND t.step = 'issue' AND t.status = 'open';
     CREATE INDEX ON pickups (request_id, user_id);
     CREATE INDEX ON pickups (user_id) WHERE status = 'booked'`,
  ),
  migration(
    'Stranded tasks',
    '2026-12-24T17:15Z',
    `ALTER TABLE tasks ADD stranded text, ADD stranded_at timestamptz`,
  ),
  migration(
    'Reports whose share was rejected',
    '2026-12-24T19:12Z',
    `ALTER TABLE reports ADD share_rejected boolean NOT NULL DEFAULT false`,
  ),
];
