import { z } from 'zod';
import { id, moment } from './fields';
import { actor, role } from './people';

export const roleCover = z.object({
  role,
  able: z.int().describe('Its holders who can log in'),
  lasting: z.int().describe('Those of them whose certificate is not yet due for renewal'),
  warning: z.string().nullable(),
});

/** How near BTr is to locking itself out, and whether it has a way back. */
export const readiness = z
  .object({
    roles: z.array(roleCover),
    hasRecoverySecret: z.boolean(),
    proposal: z
      .object({ id, custodian: z.string(), inForceAt: moment, confirmedBy: z.array(actor) })
      .nullable()
      .describe('A recovery secret that is not yet in force, and that officers may confirm or stop'),
  })
  .meta({ id: 'Readiness' });
export type Readiness = z.output<typeof readiness>;
