import { Injectable } from '@nestjs/common';
import { lookups, type Input } from '@nross/contracts';
import { Context, Every, Handles, Reports, Store, warnOfExpiry } from '@nross/platform';
import { warningDaysFor } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { Authority } from './authority';

/** Publishes the CA's own certificates, and warns before they expire. */
@Injectable()
export class KeysService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {}

  @Handles(lookups.getAuthorityCertificate)
  certificate({ number }: Input<typeof lookups.getAuthorityCertificate>) {
    return { base64: this.authority.numbered(number).certificate.raw.toString('base64') };
  }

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
