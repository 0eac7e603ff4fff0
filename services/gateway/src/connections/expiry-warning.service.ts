import { Injectable } from '@nestjs/common';
import { Context, Every, Store, warnOfExpiry } from '@nross/platform';
import { warningDaysFor } from '@nross/policy';
import { GatewaySettings } from '../settings/gateway-settings';

@Injectable()
export class ExpiryWarningService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly settings: GatewaySettings,
  ) {}

  @Every(3600)
  warn(): Promise<void> {
    return warnOfExpiry(
      this.store,
      this.context,
      this.settings.tls.cert,
      warningDaysFor.server,
      'It is the gateway’s: renew it if it is your own, and restart.',
    );
  }
}
