import { Injectable } from '@nestjs/common';
import { lookups } from '@nross/contracts';
import { Every, Peers } from '@nross/platform';
import { GatewaySettings } from '../settings/gateway-settings';

/** Tells the CA of the gateway's certificate, so that OCSP answers for it. */
@Injectable()
export class RegistrationService {
  private registered = false;

  constructor(
    private readonly peers: Peers,
    private readonly settings: GatewaySettings,
  ) {}

  /** Again and again, since the CA may start later, or have its database restored. */
  @Every(10)
  async register(): Promise<void> {
    await this.peers.ask(lookups.registerGatewayCertificate, { pem: this.settings.tls.cert });
    this.registered = true;
  }

  /** Firefox keeps an "unknown", so none may be given for want of this. A failure must not stop other answers. */
  async catchUp(): Promise<void> {
    if (!this.registered) await this.register().catch(() => undefined);
  }
}
