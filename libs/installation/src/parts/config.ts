import { storedAuthority } from '@nross/certificate-authority';
import { mailSettings, policySettings, rateLimits, serviceNames } from '@nross/contracts';
import { z } from 'zod';
import { logLevel, sasl } from '../folder/settings';

// A part is a service, or the workflows' worker. Its config holds all that it needs, and no secret of another's.

const format = z.literal(1, 'This file was written by a later version of NRoSS Access.');
const kind = z.enum(['sandbox', 'production']);
const tls = z.object({ ca: z.string(), cert: z.string(), key: z.string() }).partial().optional();
const database = z.object({ url: z.url(), tls });
const events = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('kafka'), brokers: z.array(z.string()), tls, sasl: sasl.optional() }),
  database.extend({ kind: z.literal('postgres') }),
]);
const temporal = z.object({
  address: z.string(),
  namespace: z.string(),
  payloadKey: z.base64(),
  tls,
  apiKey: z.string().optional(),
});
const identity = z.object({ cert: z.string(), key: z.string() });

const service = z.object({
  format,
  kind,
  logLevel,
  policy: policySettings,
  database,
  events,
  temporal: temporal.optional(),
  tls: identity.optional(),
  signingKey: z.string(),
  peers: z.record(z.enum(serviceNames), z.object({ urls: z.array(z.url()), publicKey: z.string() })),
  peersRoot: z.string(),
});

export const partConfig = z.discriminatedUnion('part', [
  z.object({ part: z.literal('worker'), format, kind, logLevel, temporal }),
  service.extend({ part: z.enum(['identity', 'profiles', 'requests', 'audit']) }),
  service.extend({ part: z.literal('notifications'), mail: mailSettings.optional() }),
  service.extend({
    part: z.literal('certificate-authority'),
    authority: storedAuthority,
    pkiUrl: z.url(),
    /** Only a sandbox's. */
    passphrase: z.string().optional(),
  }),
  service.extend({
    part: z.literal('gateway'),
    tls: identity,
    limits: rateLimits,
    proxyFingerprints: z.array(z.string()),
    proxyIssuers: z.array(z.string()).default([]),
    workstationUrl: z.url(),
  }),
]);
export type PartConfig = z.output<typeof partConfig>;
export type ServiceConfig = Exclude<PartConfig, { part: 'worker' }>;

export const migrationConfig = z.object({
  part: z.literal('migrate', 'This is not the migrate.json that "nross configure" writes.'),
  format,
  kind,
  postgres: database,
  passwords: z.record(z.string(), z.string()),
  events,
});
export type MigrationConfig = z.output<typeof migrationConfig>;

/** What `nross configure` last gave out, so that `nross doctor` can watch its expiry. */
export const deploymentRecord = z.object({ format: z.literal(1), certificates: z.array(z.string()) });
