import { Refusal, type Verdict } from './refusal';
import type { Role } from './roles';

/** What the server knows of a token's password: `unreported` until the token has said that its holder chose it. */
export const tokenPasswordStates = ['unreported', 'current', 'expired'] as const;
export type TokenPasswordState = (typeof tokenPasswordStates)[number];

/** B.3.2.2.2: the System Administrator stands in where no Participant Admin can, as for BTr's own officers. */
export const tokenResetRoles = ['participant-admin', 'system-administrator'] as const satisfies Role[];

export function tokenPasswordState(expiresAt: Date | null, now: Date): TokenPasswordState {
  if (!expiresAt) return 'unreported';
  return expiresAt <= now ? 'expired' : 'current';
}

/** There is no state where the installation asks for no reports. */
export function tokenPasswordAllowsWork(state: TokenPasswordState | undefined): Verdict {
  if (state === undefined || state === 'current') return undefined;
  const code = 'token-password-change-required';
  return state === 'expired'
    ? new Refusal(code, 'Your e-token password has expired.', { clause: 'B.3.2' })
    : new Refusal(code, 'Your e-token has not reported a password of your own choosing.');
}
