import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Certificates and tokens',
    '2026-12-21',
    `CREATE TABLE tokens (
       serial text PRIMARY KEY,
       model text NOT NULL,
       status text NOT NULL CHECK (status IN ('in-stock', 'personalised', 'held', 'spare', 'lost', 'damaged', 'retired')),
       delivered boolean NOT NULL DEFAULT false,
       participant_id uuid,
       participant_name text,
       holder_id uuid,
       holder_name text,
       certificate_serial text
     );
     CREATE INDEX ON tokens (holder_id);
     CREATE INDEX ON tokens (participant_id);

     CREATE TABLE custody (
       position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
       token_serial text NOT NULL REFERENCES tokens,
       at timestamptz NOT NULL,
       status text NOT NULL,
       note text NOT NULL,
       actor jsonb,
       request_id uuid
     );
     CREATE INDEX ON custody (token_serial);

     -- Our issuing CAs, and those of an earlier system, by fingerprint.
     CREATE TABLE issuers (id text PRIMARY KEY, chain text[] NOT NULL);

     CREATE TABLE certificates (
       serial text PRIMARY KEY,
       issuer text NOT NULL REFERENCES issuers,
       key_fingerprint text NOT NULL CONSTRAINT one_certificate_per_key UNIQUE,
       user_id uuid NOT NULL,
       username text NOT NULL,
       holder_name text NOT NULL,
       participant_id uuid NOT NULL,
       participant_name text NOT NULL,
       token_serial text NOT NULL REFERENCES tokens,
       pem text NOT NULL,
       not_before timestamptz NOT NULL,
       not_after timestamptz NOT NULL,
       revoked_at timestamptz,
       ground text,
       request_id uuid,
       search text GENERATED ALWAYS AS (lower(regexp_replace(
         normalize(serial || ' ' || username || ' ' || holder_name || ' ' || participant_name || ' ' || token_serial, NFD), '[\\u0300-\\u036f]', '', 'g'
       ))) STORED,
       CHECK ((revoked_at IS NULL) = (ground IS NULL))
     );
     CREATE UNIQUE INDEX one_live_per_user ON certificates (user_id) WHERE revoked_at IS NULL;
     CREATE UNIQUE INDEX one_live_per_token ON certificates (token_serial) WHERE revoked_at IS NULL;
     CREATE INDEX ON certificates (participant_id);
     CREATE INDEX ON certificates (user_id);
     CREATE INDEX ON certificates (not_before, serial);
     CREATE INDEX ON certificates (not_after, serial);
     CREATE INDEX ON certificates (username, serial);
     CREATE INDEX ON certificates (participant_name, serial);
     CREATE INDEX ON certificates USING gin (search public.gin_trgm_ops);
     -- Counting rows takes longer as the registry grows, so the count is kept.
     CREATE TABLE certificate_counts (participant_id uuid PRIMARY KEY, count integer NOT NULL);
     CREATE TABLE crl_entries (issuer text NOT NULL, der bytea NOT NULL);

     -- An issuer's latest CRL. A revocation clears it, and the next reader signs a new one.
     CREATE TABLE crls (issuer text PRIMARY KEY, number bigint NOT NULL DEFAULT 0, der bytea STORAGE EXTERNAL, this_update timestamptz)`,
  ),
  migration(
    'The gateway certificates',
    '2026-12-24T19:21Z',
    `CREATE TABLE gateway_certificates (serial text PRIMARY KEY, issuer text NOT NULL, not_after timestamptz NOT NULL)`,
  ),
  migration(
    'Unfinished personalisations',
    '2026-12-24T19:24Z',
    `CREATE TABLE personalisations (key_fingerprint text PRIMARY KEY)`,
  ),
];
