import { mailSettings, policySettings, rateLimits, serviceNames } from '@nross/contracts';
import { z } from 'zod';

const fingerprint = z
  .string()
  .transform((text) => text.replaceAll(':', '').toLowerCase())
  .pipe(z.hash('sha256', { error: 'Give a SHA-256 fingerprint.' }));

/** Paths are relative to the data folder. `{}` means TLS with the system's roots. */
const tlsFiles = z
  .strictObject({ caFile: z.string(), certificateFile: z.string(), keyFile: z.string() })
  .partial()
  .refine(
    ({ certificateFile, keyFile }) => !certificateFile === !keyFile,
    'Give certificateFile and keyFile together.',
  );
export type TlsFiles = z.output<typeof tlsFiles>;

export const sasl = z.strictObject({
  mechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']),
  username: z.string().min(1),
  password: z.string().min(1),
});

export const logLevel = z.enum(['debug', 'info', 'warn', 'error']);

const hostAndPort = z.string().regex(/^[^/\s]+:\d{1,5}$/, 'Give host:port.');

/** `settings.json`. Every field is optional. */
export const settingsFile = z.strictObject({
  policy: policySettings.prefault({}),
  /** A server that is named here is used in place of a local one. */
  servers: z
    .strictObject({
      postgres: z
        .url({ protocol: /^postgres(ql)?$/ })
        // The driver would let these override `postgresTls`, and a path means nothing in another process's container.
        .refine((url) => !/[?&]ssl/.test(url), 'Leave the ssl parameters out, and set "postgresTls".')
        .optional(),
      postgresTls: tlsFiles.optional(),
      temporal: hostAndPort.optional(),
      temporalNamespace: z.string().min(1).default('default'),
      temporalTls: tlsFiles.optional(),
      temporalApiKey: z.string().min(1).optional(),
      kafka: z.array(hostAndPort).min(1).optional(),
      kafkaTls: tlsFiles.optional(),
      kafkaSasl: sasl.optional(),
    })
    .prefault({}),
  /** Where the replicas of each service are, when they run as processes of their own. */
  services: z
    .partialRecord(z.enum(serviceNames).exclude(['gateway']), z.array(z.url({ protocol: /^https$/ })).min(1))
    .default({}),
  limits: rateLimits.prefault({}),
  /** Read on the first start only. */
  events: z.enum(['kafka', 'postgres']).optional(),
  /** Read on the first start only: whether the sandbox gets its made-up participants. */
  samples: z.boolean().default(true),
  /** Without it, people are notified in their inbox alone. */
  mail: mailSettings.optional(),
  /** Where a real installation is reached. A sandbox stays on loopback. */
  gateway: z
    .strictObject({
      listen: z.union([z.ipv4(), z.ipv6()]).default('127.0.0.1'),
      hosts: z
        .array(z.union([z.hostname(), z.ipv6()]))
        .min(1)
        .default(['nross.localhost', '127.0.0.1']),
      tls: z.strictObject({ certificateFile: z.string(), keyFile: z.string() }).optional(),
      pkiUrl: z.url({ protocol: /^http$/ }).optional(),
      workstationUrl: z.url({ protocol: /^http$/ }).optional(),
    })
    .prefault({}),
  proxyFingerprints: z.array(fingerprint).default([]),
  /** For a proxy that shows its certificate only if the gateway names its issuer. */
  proxyIssuerFiles: z.array(z.string()).default([]),
  logLevel: logLevel.default('info'),
});
export type Settings = z.output<typeof settingsFile>;

export const openAtAllHours = {
  week: { weekdays: [1, 2, 3, 4, 5, 6, 7], opens: '00:00', closes: '24:00' },
  holidays: false,
};
