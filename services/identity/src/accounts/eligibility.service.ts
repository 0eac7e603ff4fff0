import { Injectable } from '@nestjs/common';
import { activities, type Input } from '@nross/contracts';
import { Context, Handles } from '@nross/platform';
import { enforce, fullName, isEnrolled, Refusal, statusAllows } from '@nross/policy';
import { holderOf } from '../users/user.entity';
import { viewOfUser } from './account';
import { AccountsService } from './accounts.service';

/** The last checks before a token is issued or handed over: much may have changed since the request was examined. */
@Injectable()
export class EligibilityService {
  constructor(
    private readonly accounts: AccountsService,
    private readonly context: Context,
  ) {}

  @Handles(activities.confirmHolder)
  async confirmHolder({ userId, kind }: Input<typeof activities.confirmHolder>) {
    const account = await this.accounts.get(userId);
    const user = viewOfUser(account, this.context.now());
    enforce(statusAllows(kind, account.participant), isEnrolled(user));
    if (user.certificate?.state === 'blocked') {
      throw new Refusal('not-eligible', `The e-token of ${fullName(user)} is reported lost or compromised.`, {
        clause: 'B.4.3.5',
        remedy: 'Carry out the request that the report opened.',
      });
    }
    return holderOf(account, account.participant);
  }

  @Handles(activities.confirmCollector)
  async confirmCollector({ userId, representative }: Input<typeof activities.confirmCollector>) {
    const user = await this.accounts.get(userId);
    enforce(statusAllows('user-enrolment', user.participant));
    if (!representative) return { name: fullName(user) };
    const listed = user.participant.representatives.find(
      ({ name }) => name.localeCompare(representative, 'en', { sensitivity: 'base' }) === 0,
    );
    if (listed) return listed;
    const detail = `${representative} is not a listed representative of ${user.participant.name}.`;
    throw new Refusal('not-a-representative', detail, { field: 'representative' });
  }
}
