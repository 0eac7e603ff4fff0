import { mailSettings, policySettings } from '@nross/contracts';
import { z } from 'zod';

const fingerprint = z
  .string()
  .transform((text) => text.replaceAll(':', '').toLowerCase())
  .pipe(z.hash('sha256', { error: 'Give a SHA-256 fingerprint.' }));

/** `settings.json`. Every field is optional. */
export const settingsFile = z.strictObject({
  policy: policySettings.prefault({}),
  /** A server that is named here is used in place of a local one. */
  servers: z
    .strictObject({
      postgres: z.url({ protocol: /^postgres(ql)?$/ }).optional(),
      temporal: z.string().min(1).optional(),
      temporalNamespace: z.string().min(1).default('default'),
      kafka: z.array(z.string().min(1)).min(1).optional(),
    })
    .prefault({}),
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
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info'),
});
export type Settings = z.output<typeof settingsFile>;

export const openAtAllHours = {
  week: { weekdays: [1, 2, 3, 4, 5, 6, 7], opens: '00:00', closes: '24:00' },
  holidays: false,
};
