import { Injectable } from '@nestjs/common';
import { openApiDocument, passwordRules } from '@nross/contracts';
import { Context } from '@nross/platform';
import { GatewaySettings } from '../settings/gateway-settings';

/** What anyone may know of the API and of this installation. */
@Injectable()
export class DescriptionService {
  private document?: Record<string, unknown>;

  constructor(
    private readonly settings: GatewaySettings,
    private readonly context: Context,
  ) {}

  ofApi() {
    return (this.document ??= openApiDocument());
  }

  ofInstallation() {
    const { sandbox, workstationUrl } = this.settings;
    return { sandbox, workstationUrl, passwords: passwordRules.parse(this.context.policy) };
  }
}
