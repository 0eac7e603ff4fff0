import { Injectable } from '@nestjs/common';
import { openApiDocument } from '@nross/contracts';
import { GatewaySettings } from '../settings/gateway-settings';

/** What anyone may know of the API and of this installation. */
@Injectable()
export class DescriptionService {
  private document?: Record<string, unknown>;

  constructor(private readonly settings: GatewaySettings) {}

  ofApi() {
    return (this.document ??= openApiDocument());
  }

  ofInstallation() {
    const { sandbox, workstationUrl } = this.settings;
    return { sandbox, workstationUrl };
  }
}
