import type { PasswordRuleResult } from '@nross/policy';
import type { TokenRole } from './driver';

export type TokenErrorCode =
  | 'wrong-password'
  | 'last-try'
  | 'locked'
  | 'admin-locked'
  | 'password-change-required'
  | 'password-refused'
  | 'message-refused'
  | 'certificate-mismatch'
  | 'invalid-serial'
  | 'token-absent'
  | 'token-blank'
  | 'token-busy'
  | 'token-damaged'
  | 'token-unsupported'
  | 'token-failed'
  | 'admin-password-required';

interface Details {
  clause?: string;
  brokenRules?: PasswordRuleResult[];
  triesLeft?: number;
  secretAdvice?: string;
}

/** A refusal whose message is written for the person at the workstation. */
export class TokenError extends Error {
  override readonly name = 'TokenError';
  readonly clause: string | undefined;
  readonly brokenRules: PasswordRuleResult[] | undefined;
  readonly triesLeft: number | undefined;
  /** Names a password, so it is shown at the desk but kept out of the message, which may be logged. */
  readonly secretAdvice: string | undefined;

  constructor(
    readonly code: TokenErrorCode,
    message: string,
    details: Details = {},
  ) {
    super(message);
    this.clause = details.clause;
    this.brokenRules = details.brokenRules;
    this.triesLeft = details.triesLeft;
    this.secretAdvice = details.secretAdvice;
  }
}

/** Why a login failed, given the tries that remain after it. PKCS#11 has not `counted` them: it tells only of the last. */
export function loginRefusal(role: TokenRole, tries: Record<TokenRole, number>, counted = true): TokenError {
  const triesLeft = tries[role];
  const password = role === 'user' ? 'e-token password' : 'Participant Admin password';
  if (triesLeft > 0) {
    if (!counted && triesLeft > 1)
      return new TokenError('wrong-password', `Wrong ${password}. Repeated wrong tries lock it.`, {
        clause: 'B.3.2.1',
      });
    const details = { clause: 'B.3.2.1', triesLeft };
    return triesLeft === 1
      ? new TokenError('last-try', `Wrong ${password}. One more wrong try will lock it.`, details)
      : new TokenError('wrong-password', `Wrong ${password}. ${triesLeft} tries are left.`, details);
  }
  const remedy =
    tries.admin > 0
      ? 'Ask your Participant Admin to reset it.'
      : 'Only the NRoSS System Administrator can reset this token: present it to them.';
  return new TokenError(role === 'user' ? 'locked' : 'admin-locked', `The ${password} is locked. ${remedy}`, {
    clause: 'B.3.2.2.2',
    triesLeft,
  });
}
