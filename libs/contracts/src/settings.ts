import { stepNames } from '@nross/policy';
import { z } from 'zod';
import { networkAddress } from './model/fields';
import { businessWeek, opensFirst } from './model/people';

const whole = (standard: number, most = 36_500) => z.int().min(1).max(most).default(standard);

/** The values that the policy leaves to BTr, with their defaults. */
export const policySettings = z.strictObject({
  week: businessWeek.check(opensFirst).prefault({}),
  holidays: z.boolean().default(true),
  passwordDays: whole(30),
  passwordHistory: whole(12, 50),
  allowRepeatedLetters: z.boolean().default(false),
  /** Holds each session until its token has reported a password of the user's own. `nross init` turns it on. */
  tokenPasswordReports: z.boolean().default(false),
  idleMinutes: z.number().positive().default(15),
  sessionHours: whole(12),
  /** B.4.1: the longest that a user's connection lasts, after which the token must prove its key again. */
  tokenProofSeconds: whole(60, 3600),
  certificateDays: whole(730),
  renewalDays: whole(30),
  reminderDays: z.array(z.int().min(1)).default([60, 30, 14, 7, 1]),
  /** Business days for a step, where they differ from `standardStepDays`. */
  stepDays: z
    .partialRecord(z.enum(stepNames), z.int().min(1).max(60))
    .default({})
    .transform((days): typeof days => ({ correct: 5, revoke: 1, ...days })),
  standardStepDays: whole(2, 60),
  urgentHours: whole(2),
  abandonedDays: whole(30),
  collectionDays: whole(30),
  pickupMinutes: whole(30, 480),
  pickupCapacity: whole(4),
  pickupBusinessDays: whole(10, 60),
  continuityAddresses: z.array(networkAddress).default([]),
  continuityDays: whole(30),
});
export type PolicySettings = z.output<typeof policySettings>;

/** What one network address may ask of one gateway replica in a minute. */
export const rateLimits = z.strictObject({
  callsPerMinute: whole(12_000, 1e9),
  loginsPerMinute: whole(600, 1e9),
  statusCallsPerMinute: whole(12_000, 1e9),
});
export type RateLimits = z.output<typeof rateLimits>;

export const mailSettings = z.strictObject({
  url: z.url({ protocol: /^smtps?$/, error: 'Give an smtp:// or smtps:// URL.' }),
  from: z.email(),
  /** A person's mail waits until nothing new has come for this long, so that a batch is one message. */
  quietSeconds: z.number().min(0).max(3600).default(60),
});
export type MailSettings = z.output<typeof mailSettings>;
