import { Injectable } from '@nestjs/common';
import type { Endpoint, Principal } from '@nross/contracts';
import { Context, Store, type Transaction } from '@nross/platform';
import type { Refusal } from '@nross/policy';
import type { FastifyRequest } from 'fastify';
import { ConnectionsService } from '../connections/connections.service';

/** Refusals to strangers that are worth a place in the audit log: one a minute for each address, so that nobody can fill it. */
const auditedForStrangers = ['token-unknown', 'untrusted-proxy', 'cross-site'];

/** A refused Update leaves no trace in Temporal, so refusals are audited here, where all of them pass. */
@Injectable()
export class RefusalAuditService {
  constructor(
    private readonly connections: ConnectionsService,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  async record(
    refusal: Refusal,
    endpoint: Endpoint,
    request: FastifyRequest,
    actor?: Principal,
  ): Promise<void> {
    const { code, status, clause, detail } = refusal.problem;
    if (status >= 500 || !(actor ?? auditedForStrangers.includes(code))) return;
    const address = this.connections.addressOf(request);
    const minute = this.context.now().toISOString().slice(0, 16);
    const publish = async (tx: Transaction) => {
      await tx.publish('access.refused', {
        summary: `${actor?.username ?? 'A stranger'} was refused. ${detail}`,
        clause,
        participantId: actor?.participantId,
        userId: actor?.id,
        details: {
          code,
          operation: endpoint.name,
          parameters: { ...(request.params as object) },
          address,
        },
      });
    };
    const recorded = actor
      ? this.store.transaction({ actor }, publish)
      : this.store.once(`stranger/${code}/${address}/${minute}`, {}, publish);
    await recorded.catch((err: unknown) =>
      this.context.log.error({ err, code, actor: actor?.username }, 'A refusal could not be audited'),
    );
  }
}
