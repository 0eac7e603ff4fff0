import { Injectable } from '@nestjs/common';
import { lookups } from '@nross/contracts';
import { Context, Peers } from '@nross/platform';
import { addDays, BusinessCalendar } from '@nross/policy';

@Injectable()
export class CalendarService {
  constructor(
    private readonly peers: Peers,
    private readonly context: Context,
  ) {}

  /** The calendar as officers have edited it, for the months that a deadline or a pickup can reach from a moment. */
  async from(moment: Date): Promise<BusinessCalendar> {
    const years = new Set(
      [moment, addDays(moment, 180)].map((day) => Number(this.context.calendar.dateOf(day).slice(0, 4))),
    );
    const days = await Promise.all(
      [...years].map((year) => this.peers.ask(lookups.listSpecialDays, { year })),
    );
    return new BusinessCalendar(this.context.policy.week, days.flat());
  }
}
