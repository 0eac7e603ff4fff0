import { Injectable } from '@nestjs/common';
import { Context } from '@nross/platform';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { ConnectionsService } from './connections.service';

/** A handshake, which proved that its certificate's key was at hand, and what has been done on it since. */
interface Proof {
  fingerprint: string;
  madeAt: number;
  calls: number;
  latest?: ServerResponse;
  /** Whether the latest call had a session. */
  inSession: boolean;
  ended: boolean;
}

/** How old a handshake may be at a browser's login. Behind a proxy this includes the token's time to sign. */
const freshSeconds = 5;
/** The last third of a connection's life is left for its client to leave by itself. */
const workingShare = 2 / 3;

/** Node's `fetch` sends Sec-Fetch-Mode too, but not this. */
const fromBrowser = ({ headers }: FastifyRequest) => 'sec-fetch-site' in headers;

/** B.4.1: only a handshake shows that the token is there, so no user's connection lasts long. */
@Injectable()
export class PresenceService {
  /** Every open connection but those of the proxies, which hold their own callers to this. */
  private readonly proofs = new Map<Socket, Proof>();
  private readonly lifetime: number;

  constructor(
    private readonly connections: ConnectionsService,
    context: Context,
  ) {
    this.lifetime = context.policy.tokenProofSeconds * 1000;
  }

  watch(server: FastifyInstance): void {
    server.server.on('secureConnection', (socket: TLSSocket) => this.begin(socket));
    server.server.prependListener('request', ({ socket }: IncomingMessage, response: ServerResponse) => {
      const proof = this.proofs.get(socket);
      if (!proof || proof.ended) return;
      proof.calls += 1;
      proof.latest = response;
      proof.inSession = false;
    });
    server.addHook('onRequest', ({ socket }, _, done) => {
      // Only a call that is sent behind another, without waiting for its answer, gets this far.
      if (this.proofs.get(socket)?.ended)
        done(new Refusal('token-missing', 'This connection has ended.', { clause: 'B.4.1' }));
      else done();
    });
    server.addHook('onSend', (request, reply, _, done) => {
      this.announceEnd(request, reply);
      done();
    });
  }

  noteSession({ socket }: FastifyRequest): void {
    const proof = this.proofs.get(socket);
    if (proof) proof.inSession = true;
  }

  /** Sends a browser's login round again, unless it is the first call after a new handshake. */
  requireFresh(request: FastifyRequest, reply: FastifyReply, proceed: () => void): void {
    if (!fromBrowser(request) || this.isFresh(request)) {
      proceed();
      return;
    }
    // A browser opens spare connections ahead of need, and would take one of those next.
    this.endAll(request, ({ calls }) => calls === 0);
    if (this.proofs.has(request.socket)) void reply.header('connection', 'close');
    void reply.redirect(request.routeOptions.url ?? '', 307);
  }

  /** Ends the connections that were made with the same certificate as this call's. */
  endAll({ socket: own }: FastifyRequest, chosen: (proof: Proof) => boolean = () => true): void {
    const fingerprint = this.proofs.get(own)?.fingerprint;
    if (!fingerprint) return;
    for (const [socket, proof] of this.proofs)
      if (proof.fingerprint === fingerprint && chosen(proof)) end(socket, proof);
  }

  private begin(socket: TLSSocket): void {
    socket.disableRenegotiation();
    if (this.connections.isProxy(socket)) return;
    const fingerprint = this.connections.peerOf(socket);
    const proof = { fingerprint, madeAt: performance.now(), calls: 0, inSession: false, ended: false };
    const timer = setTimeout(() => end(socket, proof), this.lifetime).unref();
    this.proofs.set(socket, proof);
    socket.once('close', () => {
      clearTimeout(timer);
      this.proofs.delete(socket);
    });
  }

  private isFresh({ socket, headers }: FastifyRequest): boolean {
    const proof = this.proofs.get(socket);
    if (proof) return proof.calls === 1 && performance.now() - proof.madeAt <= freshSeconds * 1000;
    // A proxy that says nothing of its caller's connection would be sent round for ever.
    const { 'x-client-connection-calls': calls = 1, 'x-client-connection-age': age = 0 } = headers;
    return !(Number(calls) > 1 || Number(age) > freshSeconds);
  }

  private announceEnd(request: FastifyRequest, reply: FastifyReply): void {
    const proof = this.proofs.get(request.socket);
    if (!proof) return;
    const age = performance.now() - proof.madeAt;
    // A program may follow no redirect, so it is left with no connection on which to log in.
    const mayLogInNext = reply.statusCode === 401 || (!proof.inSession && !fromBrowser(request));
    if (proof.ended || mayLogInNext || age > this.lifetime * workingShare)
      void reply.header('connection', 'close');
    else void reply.header('keep-alive', `timeout=${Math.floor((this.lifetime - age) / 1000)}`);
  }
}

/** A call that is under way finishes first. */
function end(socket: Socket, proof: Proof): void {
  proof.ended = true;
  if (!proof.latest || proof.latest.writableFinished) socket.destroySoon();
  else proof.latest.once('close', () => socket.destroySoon());
}
