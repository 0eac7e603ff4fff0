import { Injectable } from '@nestjs/common';
import {
  lookups,
  sessionCookie,
  type Connection,
  type Endpoint,
  type Output,
  type Principal,
} from '@nross/contracts';
import { Context, Peers, Store, type Transaction } from '@nross/platform';
import { describeRoles, holdsAny, passwordAllowsWork, Refusal, type Verdict } from '@nross/policy';
import type { FastifyRequest } from 'fastify';
import { addressOf, connectionOf } from './connection';
import { GatewaySettings } from './gateway-settings';

export type Standing = Output<typeof lookups.authenticate>;

/** Refusals to strangers that are worth a place in the audit log: one a minute for each address, so that nobody can fill it. */
const auditedForStrangers = ['token-unknown', 'untrusted-proxy', 'cross-site'];

/** Decides who is calling, and whether they may. */
@Injectable()
export class Entrance {
  constructor(
    private readonly settings: GatewaySettings,
    private readonly peers: Peers,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  connection(request: FastifyRequest): Connection {
    return connectionOf(request, this.settings.proxyFingerprints);
  }

  authenticate(request: FastifyRequest): Promise<Standing> {
    return this.peers.ask(lookups.authenticate, {
      connection: this.connection(request),
      sessionToken: request.cookies[sessionCookie],
      // A page that refreshes itself must not keep an idle session alive.
      background: 'x-nross-background' in request.headers,
    });
  }

  /** A refused Update leaves no trace in Temporal, so refusals are audited here, where all of them pass. */
  async auditRefusal(
    refusal: Refusal,
    endpoint: Endpoint,
    request: FastifyRequest,
    actor?: Principal,
  ): Promise<void> {
    const { code, status, clause, detail } = refusal.problem;
    if (status >= 500 || !(actor ?? auditedForStrangers.includes(code))) return;
    const address = addressOf(request, this.settings.proxyFingerprints);
    const minute = this.context.now().toISOString().slice(0, 16);
    const record = async (tx: Transaction) => {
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
      ? this.store.transaction({ actor }, record)
      : this.store.once(`stranger/${code}/${address}/${minute}`, {}, record);
    await recorded.catch((err: unknown) =>
      this.context.log.error({ err, code, actor: actor?.username }, 'A refusal could not be audited'),
    );
  }
}

export function permits({ permission }: Endpoint, { principal, password }: Standing): Verdict {
  if (permission === 'anyone' || permission === 'session') return undefined;
  if (permission === 'user' || holdsAny(principal, permission)) return passwordAllowsWork(password);
  return (
    passwordAllowsWork(password) ?? new Refusal('wrong-role', `This is for the ${describeRoles(permission)}.`)
  );
}

/** A browser says where a call comes from, and sends the e-token and perhaps the cookie wherever it comes from. */
export function sameSite({ method, headers }: FastifyRequest): Verdict {
  const site = headers['sec-fetch-site'];
  const foreign = site
    ? site !== 'same-origin' && site !== 'none'
    : headers.origin && headers.origin !== `https://${String(headers.host)}`;
  return method !== 'GET' && foreign
    ? new Refusal('cross-site', 'Another site may not act in your name.')
    : undefined;
}
