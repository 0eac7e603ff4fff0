import type { PasswordRecord, TokenRole, TokenSession } from '../driver';
import { TokenError } from '../token-error';
import { CryptokiFailure } from './functions';
import { refusesPassword } from './library';
import { emptyRecord, type Token } from './token';

type Work<T> = (session: TokenSession) => T | Promise<T>;
type Enter<T> = (record: PasswordRecord, setUserPassword: TokenSession['setUserPassword']) => Promise<T>;

/** Logs in to a token that has its certificate, and does `work` there. */
export async function workAs<T>(token: Token, role: TokenRole, password: string, work: Work<T>): Promise<T> {
  const installed = await token.installed();
  if (!installed)
    throw new TokenError('token-blank', `E-token ${token.serial} has no certificate.`, {
      clause: 'B.4.5.1.2.2',
    });
  const chain = JSON.parse((await token.note('chain')) ?? '[]') as string[];
  // The note names the certificate, so it says nothing of the password that comes with the next one.
  const mark = installed.certificate.fingerprint256;
  const adminPasswordChosen = (await token.note('adminPassword')) === mark;
  const enter: Enter<T> = async (record, setUserPassword) =>
    work({
      certificate: installed.certificate.toString(),
      chain,
      record,
      exportKey: () => null,
      signer: () => token.signer(installed.id, installed.certificate.publicKey),
      setUserPassword,
      adminPasswordChosen,
      setAdminPassword: (next) =>
        changing(token, async () => {
          await token.changePassword(password, next);
          await token.writeNote('adminPassword', mark);
        }),
    });

  const { expired } = await token.logIn(role, password);
  if (role === 'admin') {
    // The administrator cannot read the history, so it is taken from the token on the way.
    return enter(emptyRecord(), async (next, { chosenAt }) => {
      await token.enterAsDesk(password);
      await keep(token, { ...(await token.record()), chosenAt });
      await token.giveUserPassword(password, next);
    });
  }
  if (expired) return whileExpired(token, password, enter);
  return enter(await token.record(), (next, record) =>
    changing(token, async () => {
      await token.changePassword(password, next);
      await keep(token, record);
    }),
  );
}

const keep = (token: Token, record: PasswordRecord) => token.writeNote('record', JSON.stringify(record));

/** Stops the first round of `whileExpired`. */
class Proposal extends Error {
  constructor(readonly password: string) {
    super('A new password is proposed.');
  }
}

/**
 * The token hides the history until its password has changed. So the work is done twice: without the history, as far
 * as the new password that it proposes; and then with it. If it now refuses that password, the old one is put back.
 */
async function whileExpired<T>(token: Token, current: string, enter: Enter<T>): Promise<T> {
  let next: string;
  try {
    return await enter(emptyRecord(), (password) => Promise.reject(new Proposal(password)));
  } catch (error) {
    if (error instanceof TokenError && error.code === 'password-change-required')
      throw new TokenError(error.code, 'This e-token demands a new password. Change it.', {
        clause: 'B.3.2',
      });
    if (!(error instanceof Proposal)) throw error;
    next = error.password;
  }

  return changing(token, async () => {
    await token.replaceExpired(current, next);
    const record = await token.record();
    try {
      return await enter(record, (_, newRecord) => keep(token, newRecord));
    } catch (error) {
      if (!(error instanceof TokenError && error.code === 'password-refused')) throw error;
      // The token no longer demands the change, so our record must.
      await keep(token, { ...record, chosenAt: null });
      await token.changePassword(next, current).catch((failure: unknown) => {
        if (!refusesPassword(failure)) throw failure;
        const remedy =
          'The token has taken it all the same: give it as your current password, and choose another.';
        throw new TokenError('password-change-required', `${error.message} ${remedy}`, { clause: 'B.3.4' });
      });
      throw error;
    }
  });
}

/** A token that fails in the middle of a change may have either password. */
async function changing<T>(token: Token, change: () => Promise<T>): Promise<T> {
  try {
    return await change();
  } catch (error) {
    if (!(error instanceof CryptokiFailure) || refusesPassword(error)) throw error;
    throw new TokenError(
      'token-failed',
      `E-token ${token.serial} was pulled out, or failed (${error.message}), while its password was changing. Try again. If your current password is then refused, the token has the new one.`,
    );
  }
}
