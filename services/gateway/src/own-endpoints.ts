import { Injectable } from '@nestjs/common';
import { api, lookups, openApiDocument, parse, sessionCookie, type Api, type Output } from '@nross/contracts';
import { Peers } from '@nross/platform';
import { found, Refusal } from '@nross/policy';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Entrance, type Standing } from './entrance';
import { Exports } from './exports';
import { GatewaySettings } from './gateway-settings';
import { Traffic } from './traffic';

export interface Exchange {
  input: object;
  request: FastifyRequest;
  reply: FastifyReply;
  /** Absent on the endpoints that are open to anyone. */
  standing?: Standing | undefined;
}

export type OwnEndpoint = Extract<Api[keyof Api], { service: 'gateway' }>['name'];
type Answers = { [N in OwnEndpoint]: (exchange: Exchange) => Promise<Output<Api[N]>> | Output<Api[N]> };

const cookieTerms = { path: '/', secure: true, httpOnly: true, sameSite: 'strict' } as const;

/** The endpoints that need the connection or the cookie, which no other service sees. */
@Injectable()
export class OwnEndpoints implements Answers {
  private document?: Record<string, unknown>;

  constructor(
    private readonly entrance: Entrance,
    private readonly peers: Peers,
    private readonly exports: Exports,
    private readonly traffic: Traffic,
    private readonly settings: GatewaySettings,
  ) {}

  getOpenApi() {
    return (this.document ??= openApiDocument());
  }

  getInstallation() {
    const { sandbox, workstationUrl } = this.settings;
    return { sandbox, workstationUrl };
  }

  checkToken({ request }: Exchange) {
    return this.peers.ask(lookups.recogniseToken, { connection: this.entrance.connection(request) });
  }

  async logIn({ input, request, reply }: Exchange) {
    await this.traffic.limit('loginsPerMinute', reply);
    const connection = this.entrance.connection(request);
    const { sessionToken, session } = await this.peers.ask(lookups.openSession, {
      connection,
      ...parse(api.logIn.input, input),
    });
    void reply.setCookie(sessionCookie, sessionToken, cookieTerms);
    return session;
  }

  logOut({ request, reply }: Exchange) {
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

  exportList({ input, standing }: Exchange) {
    return this.exports.of(parse(api.exportList.input, input), found(standing, 'session').principal);
  }

  /** The registry's door (A.2.2, C.5). */
  async decideAccess({ input, reply, standing }: Exchange) {
    const { function: code } = parse(api.decideAccess.input, input);
    if (!standing?.withinHours)
      throw new Refusal('outside-hours', 'NRoSS functions work on business days, within the window.');
    const { id, username, participantId } = standing.principal;
    if (!(await this.peers.ask(lookups.holdsFunction, { userId: id, function: code }))) {
      throw new Refusal('function-not-granted', `Your profile does not include ${code}.`);
    }
    void reply.headers({ 'x-nross-username': username, 'x-nross-participant': participantId });
    return { function: code, username, participantId };
  }
}
