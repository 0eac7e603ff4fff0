import { Injectable } from '@nestjs/common';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, sha256, Store, type Caller } from '@nross/platform';
import {
  accountsOf,
  admissionState,
  canLogIn,
  found,
  fullName,
  holdsAny,
  isOfficer,
  maySee,
  Refusal,
} from '@nross/policy';
import { randomBytes } from 'node:crypto';
import { MoreThan } from 'typeorm';
import { viewOfUser } from '../accounts/account';
import { AccountsService } from '../accounts/accounts.service';
import { Admission } from '../admissions/admission.entity';
import { SessionsService } from '../sessions/sessions.service';
import { about, actorOf, User } from '../users/user.entity';
import { ResetPermit } from './reset-permit.entity';

const permitMinutes = 2;

const noPermit = () =>
  new Refusal(
    'not-logged-in',
    'The permit for this reset has been used, has lapsed, or is for another e-token.',
    {
      clause: 'B.3.2.2.2',
      remedy: 'Reset the password again, from the user’s page in the console.',
    },
  );

/** B.3.2.2.2. A desk uses up its permit before it touches the token, so a reset whose record is lost never happens. */
@Injectable()
export class TokenResetsService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly accounts: AccountsService,
    private readonly sessions: SessionsService,
  ) {}

  @Handles(api.permitTokenReset)
  async permit({ userId }: Input<typeof api.permitTokenReset>, caller: Caller) {
    const account = await this.accounts.get(userId);
    const { certificate, password } = found(maySee(caller, account.participantId) ? account : null, 'user');
    const now = this.context.now();
    if (!certificate || admissionState(certificate, now) !== 'active') {
      throw new Refusal('not-eligible', `${fullName(account)} has no e-token in use.`, {
        clause: 'B.3.2.2.2',
        remedy: 'See the state of the certificate on the user’s page.',
      });
    }
    const seesBoth =
      holdsAny(caller, ['user-administrator']) || accountsOf(caller).includes(password.knownTo ?? '');
    if (isOfficer(caller) && seesBoth)
      throw new Refusal(
        'both-passwords',
        'Whoever creates application passwords may not reset an e-token’s.',
      );

    const permit = randomBytes(32).toString('base64url');
    const expiresAt = new Date(now.getTime() + permitMinutes * 60_000);
    await this.store.transaction({}, ({ db }) =>
      db.upsert(
        ResetPermit,
        { serial: certificate.serial, hash: sha256(permit), givenTo: caller.id, expiresAt },
        ['serial'],
      ),
    );
    return { permit, fingerprint: certificate.fingerprint };
  }

  @Handles(lookups.usePermit)
  async use({ permit, fingerprint }: Input<typeof lookups.usePermit>) {
    const now = this.context.now();
    const valid = { hash: sha256(permit), expiresAt: MoreThan(now) };
    const given = await this.store.transaction({}, ({ db }) => db.findOneBy(ResetPermit, valid));
    if (!given) throw noPermit();
    const admin = await this.accounts.get(given.givenTo);
    if (!canLogIn(viewOfUser(admin, now))) throw noPermit();

    await this.store.transaction({ actor: actorOf(admin) }, async (tx) => {
      const { serial } = given;
      const admission = await tx.db.findOne(Admission, {
        where: { serial, fingerprint },
        lock: { mode: 'for_no_key_update' },
      });
      if (!admission || admissionState(admission, now) !== 'active') throw noPermit();
      if (!(await tx.db.delete(ResetPermit, valid)).affected) throw noPermit();

      const { userId, tokenSerial } = admission;
      const user = await tx.db.findOneByOrFail(User, { id: userId });
      await tx.db.update(Admission, serial, { tokenPasswordChosenAt: null, nonce: null });
      await this.sessions.endAll(userId, tx);
      await tx.publish('token-password.reset', {
        summary: `${fullName(admin)} reset the e-token password of ${fullName(user)}, who must now replace it.`,
        clause: 'B.3.2.2.2',
        ...about(user),
        details: { serial, tokenSerial },
      });
    });
  }
}
