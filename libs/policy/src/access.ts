import { Refusal, type Verdict } from './refusal';

export const participantStatuses = ['active', 'suspended', 'terminated'] as const;
export type ParticipantStatus = (typeof participantStatuses)[number];

/** `blocked` is a bar on access, not a state of the certificate, which is never suspended (B.4.5.3). */
export const admissionStates = ['awaiting-hand-over', 'active', 'blocked', 'expired', 'revoked'] as const;
export type AdmissionState = (typeof admissionStates)[number];

export const passwordStates = ['none', 'initial', 'current', 'expired', 'locked'] as const;
export type PasswordState = (typeof passwordStates)[number];

/** B.3.2.1 */
export const failuresThatLock = 5;

export interface AdmissionFacts {
  notAfter: Date;
  handedOverAt: Date | null;
  blockedAt: Date | null;
  revokedAt: Date | null;
}

export function admissionState(admission: AdmissionFacts, now: Date): AdmissionState {
  if (admission.revokedAt) return 'revoked';
  if (admission.blockedAt) return 'blocked';
  if (admission.notAfter <= now) return 'expired';
  return admission.handedOverAt ? 'active' : 'awaiting-hand-over';
}

export function certificateAdmits(state: AdmissionState): Verdict {
  switch (state) {
    case 'active':
      return undefined;
    case 'awaiting-hand-over':
      return new Refusal('token-not-handed-over', 'The hand-over of this e-token has not been recorded.');
    case 'blocked':
      return new Refusal(
        'token-blocked',
        'This e-token was reported lost or compromised, or its user as leaving.',
      );
    case 'expired':
      return new Refusal('token-expired', 'The certificate on this e-token has expired.');
    case 'revoked':
      return new Refusal('token-revoked', 'The certificate on this e-token has been revoked.');
  }
}

export function participantAdmits({ name, status }: { name: string; status: ParticipantStatus }): Verdict {
  if (status === 'active') return undefined;
  const particulars = status === 'terminated' ? { clause: 'C.3.2', remedy: 'Termination is final.' } : {};
  return new Refusal('participant-disabled', `${name} is ${status}.`, particulars);
}

export interface PasswordFacts {
  hash: string | null;
  initial: boolean;
  expiresAt: Date | null;
  failures: number;
}

export function passwordState(password: PasswordFacts, now: Date): PasswordState {
  if (password.failures >= failuresThatLock) return 'locked';
  if (!password.hash) return 'none';
  if (password.initial) return 'initial';
  return password.expiresAt && password.expiresAt <= now ? 'expired' : 'current';
}

export function notLocked(state: PasswordState): Verdict {
  if (state !== 'locked') return undefined;
  return new Refusal(
    'account-locked',
    `The account is locked after ${failuresThatLock} failed logins in a row.`,
  );
}

/** An initial or expired password allows nothing but its own replacement. */
export function passwordAllowsWork(state: PasswordState): Verdict {
  if (state === 'current') return undefined;
  return state === 'expired'
    ? new Refusal('password-change-required', 'Your password has expired.', { clause: 'B.3.2' })
    : new Refusal('password-change-required', 'Your initial password must be replaced first.');
}

export interface LoginFacts {
  status: 'active' | 'removed';
  password: { state: PasswordState };
  certificate: { state: AdmissionState } | null;
}

/** Whether a user can get in without anybody's help. An initial or expired password is replaced at the login. */
export function canLogIn({ status, password, certificate }: LoginFacts): boolean {
  return (
    status === 'active' && certificate?.state === 'active' && !['none', 'locked'].includes(password.state)
  );
}
