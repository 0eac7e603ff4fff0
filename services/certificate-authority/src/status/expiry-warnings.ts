import { Injectable } from '@nestjs/common';
import { Context, Every, Reports, Store, warnOfExpiry } from '@nross/platform';
import { warningDaysFor } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { Authority } from '../keys/authority';

@Injectable()
export class ExpiryWarnings {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {}

  @Reports('nross_ca_age_seconds')
  age() {
    return -this.secondsUntil(this.authority.current.certificate.validFrom);
  }

  @Reports('nross_ca_expiry_seconds')
  timeLeft() {
    return Math.min(
      ...this.authority.current.chain.map((pem) => this.secondsUntil(new X509Certificate(pem).validTo)),
    );
  }

  @Every(3600)
  async warn(): Promise<void> {
    const days = warningDaysFor.authority(this.context.policy.certificateDays);
    for (const pem of this.authority.current.chain)
      await warnOfExpiry(this.store, this.context, pem, days, 'Roll over to a new CA.');
  }

  private secondsUntil(time: string): number {
    return (Date.parse(time) - this.context.now().getTime()) / 1000;
  }
}
