import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups } from '@nross/contracts';
import { Context, Every, Handles, Reports, Store } from '@nross/platform';
import { actingOfficerRoles, coverOf, treasuryId, type RoleCover } from '@nross/policy';
import { Repository } from 'typeorm';
import { AccountsService } from '../accounts/accounts.service';
import { RoleWatch } from './role-watch.entity';

/** Warns BTr while it can still help itself. */
@Injectable()
export class RoleCoverService {
  constructor(
    @InjectRepository(RoleWatch) private readonly watches: Repository<RoleWatch>,
    private readonly accounts: AccountsService,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  async cover(): Promise<RoleCover[]> {
    const { now, calendar, policy } = this.context;
    const roll = await this.accounts.findRoll({ participantId: treasuryId });
    return coverOf(roll?.users ?? [], now(), calendar, policy.renewalDays);
  }

  @Handles(lookups.watchRoles)
  async watch(): Promise<void> {
    const rows = actingOfficerRoles.map((role) => ({ role, able: 2, lasting: 2 }));
    await this.watches.createQueryBuilder().insert().values(rows).orIgnore().execute();
  }

  /** It looks at the state, and not at events, so that no cause is missed: time itself is one. */
  @Every(10)
  async warnOfFalls(): Promise<void> {
    const watches = await this.watches.find();
    for (const { warning, ...cover } of await this.cover()) {
      const { role, able, lasting } = cover;
      const before = watches.find((watch) => watch.role === role);
      if (!before || (before.able === able && before.lasting === lasting)) continue;
      await this.store.transaction({}, async (tx) => {
        // Another replica may have seen the same change.
        const unchanged = { role, able: before.able, lasting: before.lasting };
        const { affected } = await tx.db.update(RoleWatch, unchanged, { able, lasting });
        if (!affected || !warning || (able >= before.able && lasting >= before.lasting)) return;
        await tx.publish('role.short', {
          summary: warning,
          clause: 'C.1',
          participantId: treasuryId,
          details: cover,
        });
      });
    }
  }

  @Reports('nross_role_holders')
  async able() {
    return (await this.cover()).map(({ role, able }) => ({ role, value: able }));
  }

  @Reports('nross_lasting_role_holders')
  async lasting() {
    return (await this.cover()).map(({ role, lasting }) => ({ role, value: lasting }));
  }
}
