import { Injectable } from '@nestjs/common';
import { X509Certificate } from 'node:crypto';
import { Context } from '../context';
import { Store } from '../database/store';
import { Reports } from '../handlers';

/** What every service reports of itself. */
@Injectable()
export class Vitals {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Reports('nross_outbox_events')
  unsent() {
    return this.store.figure('SELECT count(*) FROM outbox WHERE sent_at IS NULL');
  }

  @Reports('nross_outbox_oldest_seconds')
  oldestUnsent() {
    return this.store.figure(
      'SELECT extract(epoch FROM now() - min(written_at)) FROM outbox WHERE sent_at IS NULL',
    );
  }

  @Reports('nross_tls_expiry_seconds')
  tlsExpiry() {
    const { tls } = this.context.settings;
    return tls ? (Date.parse(new X509Certificate(tls.cert).validTo) - Date.now()) / 1000 : [];
  }
}
