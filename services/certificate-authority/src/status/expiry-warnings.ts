import { Injectable } from '@nestjs/common';
import { Context, Every, Store, warnOfExpiry } from '@nross/platform';
import { Authority } from '../keys/authority';

/** A CA's certificates are cut short once it has less than their lifetime left. The warning comes a year before that. */
const warningDaysFor = (certificateDays: number) => certificateDays + 365;

@Injectable()
export class ExpiryWarnings {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {}

  @Every(3600)
  async warn(): Promise<void> {
    const days = warningDaysFor(this.context.policy.certificateDays);
    for (const pem of this.authority.current.chain)
      await warnOfExpiry(this.store, this.context, pem, days, 'Roll over to a new CA.');
  }
}
