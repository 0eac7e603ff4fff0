import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Participants, users and sessions',
    '2026-12-21',
    `CREATE TABLE participants (
       id uuid PRIMARY KEY,
       name text NOT NULL,
       short_name text NOT NULL UNIQUE CHECK (short_name ~ '^[a-z0-9]{1,4}$'),
       investor_type text NOT NULL,
       letter text NOT NULL,
       status text NOT NULL CHECK (status IN ('active', 'suspended', 'terminated')),
       representatives jsonb NOT NULL,
       workstations text[] NOT NULL,
       continuity jsonb NOT NULL,
       last_order integer NOT NULL,
       created_at timestamptz NOT NULL
     );

     -- Rows are never deleted, so a username is never reused.
     CREATE TABLE users (
       id uuid PRIMARY KEY,
       participant_id uuid NOT NULL REFERENCES participants,
       username text NOT NULL UNIQUE,
       given_name text NOT NULL,
       middle_name text,
       family_name text NOT NULL,
       email text NOT NULL,
       roles text[] NOT NULL,
       status text NOT NULL CHECK (status IN ('active', 'removed')),
       cleared_on date NOT NULL,
       agreement_accepted_at timestamptz,
       certificate_serial text
     );
     CREATE INDEX ON users (participant_id);
     CREATE UNIQUE INDEX one_user_per_email ON users (participant_id, email) WHERE status = 'active';

     CREATE TABLE passwords (
       user_id uuid PRIMARY KEY REFERENCES users,
       hash text,
       initial boolean NOT NULL DEFAULT true,
       known_to uuid,
       expires_at timestamptz,
       warned boolean NOT NULL DEFAULT false,
       failures integer NOT NULL DEFAULT 0,
       history text[] NOT NULL DEFAULT '{}'
     );
     CREATE TABLE prepared_passwords (id uuid PRIMARY KEY, user_id uuid NOT NULL REFERENCES users, hash text NOT NULL);
     CREATE INDEX ON prepared_passwords (user_id);

     CREATE TABLE admissions (
       serial text PRIMARY KEY,
       fingerprint text NOT NULL UNIQUE,
       user_id uuid NOT NULL REFERENCES users,
       token_serial text NOT NULL,
       not_after timestamptz NOT NULL,
       issued_by uuid,
       handed_over_at timestamptz,
       blocked_at timestamptz,
       blocked_by uuid[] NOT NULL DEFAULT '{}',
       revoked_at timestamptz
     );
     CREATE UNIQUE INDEX one_admission_per_user ON admissions (user_id) WHERE revoked_at IS NULL;
     ALTER TABLE users ADD FOREIGN KEY (certificate_serial) REFERENCES admissions;

     CREATE TABLE sessions (
       token_hash text PRIMARY KEY,
       user_id uuid NOT NULL REFERENCES users,
       fingerprint text NOT NULL,
       opened_at timestamptz NOT NULL,
       last_seen_at timestamptz NOT NULL
     );
     CREATE INDEX ON sessions (user_id);

     CREATE TABLE calendar_edits (date date PRIMARY KEY, day jsonb)`,
  ),
  migration(
    'The watch on BTr’s roles, and the recovery secret',
    '2026-12-24T16:27Z',
    `CREATE TABLE role_watches (role text PRIMARY KEY, able integer NOT NULL, lasting integer NOT NULL);
     -- An installation that has its officers is watched from now on. A new one is once it has been founded.
     INSERT INTO role_watches
       SELECT unnest(ARRAY['user-administrator', 'approving-officer', 'system-administrator']), 2, 2
       WHERE EXISTS (SELECT FROM users);

     CREATE TABLE recovery_secrets (
       id uuid PRIMARY KEY,
       custodian text NOT NULL,
       hash text NOT NULL,
       status text NOT NULL UNIQUE CHECK (status IN ('proposed', 'in-force')),
       in_force_at timestamptz NOT NULL,
       confirmed_by jsonb NOT NULL
     )`,
  ),
  migration(
    'Used certificates, and accounts of one person',
    '2026-12-24T16:47Z',
    `ALTER TABLE users ADD other_accounts uuid[] NOT NULL DEFAULT '{}';
     CREATE INDEX ON users (id) WHERE other_accounts <> '{}';

     ALTER TABLE admissions ADD used boolean NOT NULL DEFAULT false;
     -- Only a live certificate logs in, so any login since its hand-over was made with it.
     UPDATE admissions c SET used = true
     FROM (
       SELECT user_id, max(at) AS at FROM (
         SELECT key AS user_id, (value::jsonb ->> 'time')::timestamptz AS at FROM outbox
         WHERE value::text LIKE '%"nross.session.opened.v1"%' AND value::jsonb ->> 'type' = 'nross.session.opened.v1'
         UNION ALL SELECT user_id::text, opened_at FROM sessions
         UNION ALL SELECT id::text, agreement_accepted_at FROM users
       ) logins GROUP BY user_id
     ) latest
     WHERE latest.user_id = c.user_id::text AND latest.at >= c.handed_over_at AND c.revoked_at IS NULL`,
  ),
  migration(
    'Reports of token passwords, and permits to reset them',
    '2026-12-24T19:16Z',
    `ALTER TABLE admissions
       ADD token_password_chosen_at timestamptz,
       ADD token_password_stamp text,
       ADD nonce text,
       ADD nonce_made_at timestamptz;

     CREATE TABLE reset_permits (
       serial text PRIMARY KEY REFERENCES admissions,
       hash text NOT NULL UNIQUE,
       given_to uuid NOT NULL REFERENCES users,
       expires_at timestamptz NOT NULL
     )`,
  ),
];
