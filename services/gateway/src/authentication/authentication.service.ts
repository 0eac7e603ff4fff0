import { Injectable } from '@nestjs/common';
import { lookups, sessionCookie, type Output } from '@nross/contracts';
import { Peers } from '@nross/platform';
import type { FastifyRequest } from 'fastify';
import { ConnectionsService } from '../connections/connections.service';

export type Authentication = Output<typeof lookups.authenticate>;

/** Asks the identity service who is calling. Nothing is cached, so a revocation counts at the next call. */
@Injectable()
export class AuthenticationService {
  constructor(
    private readonly connections: ConnectionsService,
    private readonly peers: Peers,
  ) {}

  authenticate(request: FastifyRequest): Promise<Authentication> {
    return this.peers.ask(lookups.authenticate, {
      connection: this.connections.of(request),
      sessionToken: request.cookies[sessionCookie],
      // A page that refreshes itself must not keep an idle session alive.
      background: 'x-nross-background' in request.headers,
    });
  }
}
