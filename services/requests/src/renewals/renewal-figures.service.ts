import { Injectable } from '@nestjs/common';
import { api, type Input } from '@nross/contracts';
import { Context, Handles, Reports, scopeOf, type Caller } from '@nross/platform';
import { dateAfter, isOfficer, stepNames } from '@nross/policy';
import { DataSource } from 'typeorm';
import { TasksService } from '../tasks/tasks.service';
import { Renewals } from './renewals';
import { byState, movesOf, sum, tallyDays, tallyParticipants } from './tallies';

const bands = [
  [null, -1],
  [0, 7],
  [8, 14],
  [15, 30],
  [31, 60],
  [61, null],
] as const;
const weeks = Array.from({ length: 12 }, (_, week) => [week * 7, week * 7 + 6] as const);
const edges = [...bands, ...weeks].flatMap(([, maxDays]) => (maxDays === null ? [] : maxDays + 1));
const alphabet = new Intl.Collator('en');

/** The dashboard's figures, for people and for Prometheus. */
@Injectable()
export class RenewalFiguresService {
  constructor(
    private readonly source: DataSource,
    private readonly tasks: TasksService,
    private readonly context: Context,
  ) {}

  @Handles(api.getRenewalFigures)
  get(query: Input<typeof api.getRenewalFigures>, caller: Caller) {
    return this.figures(scopeOf(caller, query.participantId), !isOfficer(caller));
  }

  @Reports('nross_renewals')
  async report() {
    return (await this.figures(undefined)).byDaysLeft.flatMap(({ minDays, maxDays, byState: counts }) => {
      const band = minDays === null ? 'expired' : maxDays === null ? `${minDays}+` : `${minDays}-${maxDays}`;
      return Object.entries(counts).map(([state, value]) => ({ state, days_left: band, value }));
    });
  }

  private async figures(participantId: string | undefined, disclosedOnly = false) {
    const renewals = new Renewals(this.context, participantId);
    const { now, today } = renewals;
    const overdueTasks = await this.tasks.countOverdue(participantId, disclosedOnly);
    // One snapshot, or the counts would not add up while certificates are being issued.
    return this.source.transaction('REPEATABLE READ', async (db) => {
      const moves = await movesOf(renewals, db);
      const participants = await tallyParticipants(renewals, moves, db);
      const all = participants.flatMap(({ tallies }) => tallies);
      const within = await tallyDays(renewals, edges, sum(all), moves, db);
      return {
        asOf: now.toISOString(),
        overdueTasks,
        byState: byState(all),
        byDaysLeft: bands.map(([minDays, maxDays]) => ({
          minDays,
          maxDays,
          byState: byState(within(minDays, maxDays)),
        })),
        byWeek: weeks.map(([minDays, maxDays]) => ({
          from: dateAfter(today, minDays),
          minDays,
          maxDays,
          byState: byState(within(minDays, maxDays)),
        })),
        byParticipant: participants
          .sort((a, b) => alphabet.compare(a.name, b.name))
          .map(({ id, name, tallies }) => ({
            participantId: id,
            participantName: name,
            byState: byState(tallies),
          })),
        byStep: stepNames
          .map((step) => ({ step, count: sum(moves.filter((move) => move.step === step)) }))
          .filter(({ count }) => count > 0),
      };
    });
  }
}
