import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { X509Certificate } from 'node:crypto';
import { DataSource } from 'typeorm';
import { Context } from '../context/context';
import { methodsMarked, Reports } from '../handlers/decorators';
import type { Reading } from '../monitoring/gauges';

/** Tells the process's monitor of the methods that are marked `@Reports`, and of what the service needs to be ready. */
@Injectable()
export class VitalsService {
  constructor(
    private readonly context: Context,
    private readonly source: DataSource,
    private readonly discovery: DiscoveryService,
  ) {}

  onApplicationBootstrap(): void {
    const { service, settings } = this.context;
    for (const { mark, run } of methodsMarked('reports', this.discovery))
      settings.monitor.report(service, mark, async () => (await run()) as Reading);

    // Logins and revocations go on without Temporal or the broker, so only the database decides readiness.
    const askDatabase = () => this.source.query('SELECT');
    settings.monitor.need(askDatabase);
    settings.monitor.reportServer(service, 'postgres', askDatabase);
  }

  @Reports('nross_tls_expiry_seconds')
  tlsExpiry() {
    const { tls } = this.context.settings;
    return tls ? (Date.parse(new X509Certificate(tls.cert).validTo) - Date.now()) / 1000 : [];
  }
}
