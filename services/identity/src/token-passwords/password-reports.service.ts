import { Injectable } from '@nestjs/common';
import {
  api,
  passwordOwner,
  passwordStatement,
  type PasswordChallenge,
  type PasswordReport,
} from '@nross/contracts';
import { Context, Handles, sha256, Store, type Caller, type Transaction } from '@nross/platform';
import {
  addDays,
  enforce,
  found,
  fullName,
  Refusal,
  tokenPasswordAllowsWork,
  tokenPasswordState,
} from '@nross/policy';
import { randomBytes, verify, X509Certificate } from 'node:crypto';
import { IsNull } from 'typeorm';
import { Admission } from '../admissions/admission.entity';
import { about, User } from '../users/user.entity';

/** A challenge is given again for a while, so that two pages do not cancel each other's. */
const challengeMinutes = { given: 5, answered: 10 };

const refused = (detail: string) => new Refusal('password-report-refused', detail);

/** B.3.1, B.3.2. No token password comes here: the desk judges it, and the token signs the finding. */
@Injectable()
export class PasswordReportsService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  /** Nothing, where the installation asks for no reports. */
  standingOf(chosenAt: Date | null, now: Date) {
    const { tokenPasswordReports, passwordDays } = this.context.policy;
    if (!tokenPasswordReports) return undefined;
    const expiresAt = chosenAt && addDays(chosenAt, passwordDays);
    return { state: tokenPasswordState(expiresAt, now), expiresAt };
  }

  @Handles(api.challengeToken)
  challenge(_: unknown, { id }: Caller) {
    return this.store.transaction({}, async (tx) => {
      const admission = await lockLive(id, tx);
      let nonce = nonceOf(admission, challengeMinutes.given, tx.now);
      if (!nonce) {
        nonce = randomBytes(32).toString('base64url');
        await tx.db.update(Admission, admission.serial, { nonce, nonceMadeAt: tx.now });
      }
      return this.challengeOf(nonce, admission, await tx.db.findOneByOrFail(User, { id }));
    });
  }

  /** Throws unless the user's token has just vouched that its password differs from this application password. */
  async accept(
    user: User,
    report: PasswordReport | undefined,
    applicationPassword: string,
    tx: Transaction,
  ): Promise<void> {
    if (!report) {
      if (!this.context.policy.tokenPasswordReports) return;
      throw refused('Your e-token must report that the new password differs from its own.');
    }
    const admission = await lockLive(user.id, tx);
    const { serial, tokenPasswordStamp } = admission;
    this.requireGenuine(report, admission, user, applicationPassword, tx.now);

    // A password gets no younger by being reported again, and one from before a reset counts for nothing.
    const isNew = report.chosenAt !== tokenPasswordStamp;
    const chosenAt = isNew
      ? new Date(tx.now.getTime() - report.ageSeconds * 1000)
      : admission.tokenPasswordChosenAt;
    enforce(tokenPasswordAllowsWork(this.standingOf(chosenAt, tx.now)?.state));
    await tx.db.update(Admission, serial, {
      tokenPasswordChosenAt: chosenAt,
      tokenPasswordStamp: report.chosenAt,
      nonce: null,
    });
    if (!isNew || !chosenAt) return;
    await tx.publish('token-password.changed', {
      summary: `The e-token of ${fullName(user)} reported a password of their own.`,
      clause: 'B.3.2',
      ...about(user),
      details: { serial, chosenAt: chosenAt.toISOString() },
    });
  }

  private requireGenuine(
    report: PasswordReport,
    admission: Admission,
    user: User,
    applicationPassword: string,
    now: Date,
  ): void {
    // Compared before it is parsed, so that only a certificate of our own registry is ever read.
    const certificate = Buffer.from(report.certificate, 'base64');
    if (sha256(certificate) !== admission.fingerprint)
      throw refused('The report is not from the e-token that you logged in with.');
    if (report.nonce !== nonceOf(admission, challengeMinutes.answered, now))
      throw refused('The report has been used already, or is too old.');
    const statement = passwordStatement(
      this.challengeOf(report.nonce, admission, user),
      report,
      applicationPassword,
    );
    const { publicKey } = new X509Certificate(certificate);
    if (!verify('sha256', Buffer.from(statement), publicKey, Buffer.from(report.signature, 'base64')))
      throw refused(
        'The e-token’s signature does not hold for your present names and this application password.',
      );
  }

  private challengeOf(nonce: string, { fingerprint }: Admission, user: User): PasswordChallenge {
    const { allowRepeatedLetters } = this.context.policy;
    return { nonce, fingerprint, owner: passwordOwner.parse(user), allowRepeatedLetters };
  }
}

async function lockLive(userId: string, { db }: Transaction): Promise<Admission> {
  const where = { userId, revokedAt: IsNull() };
  return found(
    await db.findOne(Admission, { where, lock: { mode: 'for_no_key_update' } }),
    'live certificate',
  );
}

function nonceOf({ nonce, nonceMadeAt }: Admission, minutes: number, now: Date): string | null {
  return nonceMadeAt && now.getTime() - nonceMadeAt.getTime() < minutes * 60_000 ? nonce : null;
}
