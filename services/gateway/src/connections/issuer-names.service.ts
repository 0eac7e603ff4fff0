import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { lookups } from '@nross/contracts';
import { Every, Peers } from '@nross/platform';
import type { Server } from 'node:https';
import { GatewaySettings } from '../settings/gateway-settings';

/**
 * Names the users' CAs in the handshake, so that a browser offers no other certificate. Until they are known none is
 * named: a browser that was once left with nothing to offer does not ask again.
 */
@Injectable()
export class IssuerNamesService {
  private named = '';

  constructor(
    private readonly host: HttpAdapterHost,
    private readonly peers: Peers,
    private readonly settings: GatewaySettings,
  ) {}

  /** A rollover, or a move from the earlier system, adds a CA while the gateway runs. */
  @Every(10)
  async refresh(): Promise<void> {
    const { proxyFingerprints, proxyIssuers } = this.settings;
    // Some proxies show their certificate only if its issuer is named, or if none is.
    if (proxyFingerprints.length > 0 && proxyIssuers.length === 0) return;
    const ca = [...(await this.peers.ask(lookups.listIssuers, {})), ...proxyIssuers];
    if (String(ca) === this.named) return;
    // An option that is not given again falls back to Node's default.
    (this.host.httpAdapter.getHttpServer() as Server).setSecureContext({ ...this.settings.tls, ca });
    this.named = String(ca);
  }
}
