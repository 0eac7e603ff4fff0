import { type PasswordChallenge, type PasswordReport, passwordStatement } from '@nross/contracts';
import { brokenPasswordRules, type PasswordRuleResult } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import type { TokenSession } from './driver';
import { TokenError } from './token-error';

export const differentPasswords = (
  password: string,
  applicationPassword: string | undefined,
): PasswordRuleResult => ({
  rule: 'different-passwords',
  clause: 'B.3.2',
  requirement: 'Use different passwords for the e-token and the NRoSS application.',
  met: password.normalize('NFC') !== applicationPassword?.normalize('NFC'),
});

/** The key signs the statement itself. For a message it signs only CMS's attributes, so none can pass for a report. */
export async function signReport(
  session: TokenSession,
  challenge: PasswordChallenge,
  { password, applicationPassword }: { password: string; applicationPassword: string },
  now: Date,
): Promise<PasswordReport> {
  const { chosenAt } = session.record;
  if (chosenAt === null) {
    const message = 'This e-token password was set for you. Replace it with one of your own.';
    throw new TokenError('password-change-required', message, { clause: 'B.3.1' });
  }
  const differ = differentPasswords(password, applicationPassword);
  if (!differ.met)
    throw new TokenError('password-refused', differ.requirement, { clause: 'B.3.2', brokenRules: [differ] });
  // It may have been chosen where the present names and settings were not known.
  const broken = brokenPasswordRules(password, challenge.owner, challenge).map(
    ({ requirement }) => requirement,
  );
  if (broken.length > 0) {
    const message = `This e-token password breaks a rule, so it must be changed. ${broken.join(' ')}`;
    throw new TokenError('password-change-required', message, { clause: 'B.3.4' });
  }

  const ageSeconds = Math.max(Math.floor((now.getTime() - Date.parse(chosenAt)) / 1000), 0);
  const statement = passwordStatement(challenge, { chosenAt, ageSeconds }, applicationPassword);
  const signature = await session.signer().sign(Buffer.from(statement));
  return {
    nonce: challenge.nonce,
    chosenAt,
    ageSeconds,
    certificate: new X509Certificate(session.certificate).raw.toString('base64'),
    signature: signature.toString('base64'),
  };
}
