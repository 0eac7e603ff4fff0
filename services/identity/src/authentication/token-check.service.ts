import { Injectable } from '@nestjs/common';
import { lookups, type Connection, type Input } from '@nross/contracts';
import { Context, Handles, includesAddress, Store } from '@nross/platform';
import {
  admissionState,
  certificateAdmits,
  enforce,
  fullName,
  participantAdmits,
  Refusal,
  type Verdict,
} from '@nross/policy';
import { CalendarService } from '../calendar/calendar.service';
import { about, actorOf, type Person } from '../users/user.entity';
import { type TokenHolder, TokenHoldersService } from './token-holders.service';

/** The first half of authentication (B.1.1): whose e-token is this, and may it come in from there? */
@Injectable()
export class TokenCheckService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly holders: TokenHoldersService,
    private readonly calendar: CalendarService,
  ) {}

  @Handles(lookups.recogniseToken)
  async recognise({ connection }: Input<typeof lookups.recogniseToken>) {
    const { user, participant, firstLogin } = await this.admit(connection);
    return { name: fullName(user), participantName: participant.name, firstLogin };
  }

  async admit(
    { fingerprint, address }: Connection,
    tokenHash = '',
    now = this.context.now(),
  ): Promise<TokenHolder> {
    const holder = await this.holders.find(fingerprint, tokenHash, this.calendar.dateOf(now));
    if (!holder) throw new Refusal('token-unknown', 'BTr did not issue the certificate on this e-token.');
    const { user, participant, serial } = holder;
    const refusal =
      certificateAdmits(user.status === 'active' ? admissionState(holder, now) : 'revoked') ??
      participantAdmits(participant) ??
      this.workstationAdmits(participant, address, now);
    if (refusal) await this.recordRefusal(user, refusal, { address, serial });
    enforce(refusal);
    return holder;
  }

  async recordRefusal(
    account: Person,
    { problem }: Refusal,
    details: { address: string; serial?: string; cause?: 'username-mismatch'; named?: string },
  ): Promise<void> {
    await this.store.transaction({ actor: actorOf(account) }, (tx) =>
      tx.publish('access.refused', {
        summary: `${account.username} was refused. ${problem.detail}`,
        clause: problem.clause,
        ...about(account),
        details: { code: problem.code, ...details },
      }),
    );
  }

  /** B.4.3.1, and A.3 for as long as continuity access lasts. */
  private workstationAdmits(
    { workstations, continuity }: TokenHolder['participant'],
    address: string,
    now: Date,
  ): Verdict {
    if (workstations.length === 0 || includesAddress(workstations, address)) return undefined;
    const underContinuity = continuity.some(
      ({ from, until }) => new Date(from) <= now && now < new Date(until),
    );
    if (underContinuity && includesAddress(this.context.policy.continuityAddresses, address))
      return undefined;
    return new Refusal('wrong-workstation', `The address ${address} is not one of your NRoSS workstations.`);
  }
}
