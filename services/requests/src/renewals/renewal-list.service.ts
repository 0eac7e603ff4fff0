import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input, type Output } from '@nross/contracts';
import { Context, Handles, narrow, scopeOf, Store, totalShownBy, type Caller } from '@nross/platform';
import type { RenewalState } from '@nross/policy';
import { DataSource, Repository } from 'typeorm';
import { Holding } from './holding.entity';
import { Renewals, withoutRequest } from './renewals';
import { byState, movesOf, tallyParticipants } from './tallies';

const columns = `serial, user_id AS "userId", username, holder_name AS "holderName", participant_id AS "participantId",
  participant_name AS "participantName", not_after AS "notAfter", days_left AS "daysLeft", state, step,
  request_id AS "requestId", reference`;

/** Each state, in terms that an index can serve and that the planner can estimate. */
const conditions: Record<RenewalState, string> = {
  expired: `not_after <= :now AND state <> 'awaiting-pickup'`,
  due: `not_after > :now AND not_after < :dueBefore AND ${withoutRequest}`,
  'not-yet-due': `not_after >= :dueBefore AND ${withoutRequest}`,
  'in-progress': `request_id IS NOT NULL AND state = 'in-progress'`,
  'awaiting-pickup': `request_id IS NOT NULL AND state = 'awaiting-pickup'`,
};

type Query = Input<typeof api.listRenewals>;
type Renewal = Omit<Output<typeof api.listRenewals>['items'][number], 'notAfter'> & { notAfter: Date };

@Injectable()
export class RenewalListService {
  constructor(
    @InjectRepository(Holding) private readonly holdings: Repository<Holding>,
    private readonly source: DataSource,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.listRenewals)
  async list(query: Query, caller: Caller) {
    const { minDays, maxDays, state, step, search } = query;
    const renewals = new Renewals(this.context, scopeOf(caller, query.participantId));
    const midnight = (days: number) => renewals.calendar.midnightAfter(renewals.now, days);
    const rows = renewals.rows(this.source.manager);
    if (minDays !== undefined) rows.andWhere('not_after >= :from', { from: midnight(minDays) });
    if (maxDays !== undefined) rows.andWhere('not_after < :until', { until: midnight(maxDays + 1) });
    if (state) rows.andWhere(conditions[state]);
    narrow(rows, query, {
      sorts: {
        daysLeft: ['not_after'],
        holder: ['holder_name'],
        participant: ['participant_name', 'not_after'],
        state: ['state', 'not_after'],
      },
      key: 'serial',
      searched: { folded: 'search' },
      filters: { step },
    });
    const count = async () => {
      const all = rows.clone().select('count(*)').orderBy().offset(undefined).limit(undefined);
      return this.store.figure(...all.getQueryAndParameters());
    };
    const page = await rows.clone().select(columns).getRawMany<Renewal>();
    const total =
      totalShownBy(page, query) ??
      (await ((search ?? step ?? minDays ?? maxDays) === undefined ? this.tally(renewals, state) : count()));
    return { items: page.map((row) => ({ ...row, notAfter: row.notAfter.toISOString() })), total };
  }

  private async tally(renewals: Renewals, state: RenewalState | undefined): Promise<number> {
    const [db, { participantId }] = [this.source.manager, renewals];
    if (!state) return (await this.holdings.sum('count', participantId ? { participantId } : {})) ?? 0;
    const participants = await tallyParticipants(renewals, await movesOf(renewals, db), db);
    return byState(participants.flatMap(({ tallies }) => tallies))[state];
  }
}
