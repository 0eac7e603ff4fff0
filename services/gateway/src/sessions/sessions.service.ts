import { Injectable } from '@nestjs/common';
import { api, lookups, parse, sessionCookie } from '@nross/contracts';
import { Peers } from '@nross/platform';
import type { Exchange } from '../authentication/exchange';
import { ConnectionsService } from '../connections/connections.service';
import { PresenceService } from '../connections/presence.service';
import { TrafficService } from '../traffic/traffic.service';

const cookieTerms = { path: '/', secure: true, httpOnly: true, sameSite: 'strict' } as const;

/** The endpoints that need the connection or the cookie, which no other service sees. */
@Injectable()
export class SessionsService {
  constructor(
    private readonly connections: ConnectionsService,
    private readonly peers: Peers,
    private readonly presence: PresenceService,
    private readonly traffic: TrafficService,
  ) {}

  checkToken({ request }: Exchange) {
    return this.peers.ask(lookups.recogniseToken, { connection: this.connections.of(request) });
  }

  async logIn({ input, request, reply }: Exchange) {
    await this.traffic.limit('loginsPerMinute', reply);
    const connection = this.connections.of(request);
    const { sessionToken, session } = await this.peers.ask(lookups.openSession, {
      connection,
      ...parse(api.logIn.input, input),
    });
    this.presence.noteSession(request);
    void reply.setCookie(sessionCookie, sessionToken, cookieTerms);
    return session;
  }

  logOut({ request, reply }: Exchange) {
    // First, so that it holds even when the identity service is down.
    this.presence.endAll(request);
    void reply.clearCookie(sessionCookie, cookieTerms);
    return this.peers.ask(lookups.closeSession, { sessionToken: request.cookies[sessionCookie] ?? '' });
  }

  changePassword({ input, request }: Exchange) {
    const sessionToken = request.cookies[sessionCookie] ?? '';
    return this.peers.ask(lookups.replacePassword, {
      sessionToken,
      ...parse(api.changePassword.input, input),
    });
  }

  /** A desk has no session of its own: the permit stands for that of whoever asked for it. */
  recordTokenReset({ input }: Exchange) {
    return this.peers.ask(lookups.usePermit, parse(api.recordTokenReset.input, input));
  }
}
