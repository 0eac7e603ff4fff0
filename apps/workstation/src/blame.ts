import { Refusal } from '@nross/policy';
import { TokenError } from '@nross/token';

/** Turns a token's refusal into a problem, beside the field that caused it. */
export function blame(field: string) {
  return (error: unknown): never => {
    if (!(error instanceof TokenError)) throw error;
    const { code, clause, brokenRules, secretAdvice } = error;
    const message = secretAdvice ? `${error.message} ${secretAdvice}` : error.message;
    if (code === 'password-change-required') throw new Refusal(code, message, { clause });
    if (!brokenRules) throw new Refusal('token-refused', message, { field, clause });
    const errors = brokenRules.map((rule) => ({
      field: 'newPassword',
      message: rule.requirement,
      clause: rule.clause,
    }));
    throw new Refusal('password-refused', message, { clause, errors });
  };
}
