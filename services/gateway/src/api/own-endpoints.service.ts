import { Injectable } from '@nestjs/common';
import { api, parse, type Api, type Output } from '@nross/contracts';
import { found } from '@nross/policy';
import type { Exchange } from '../authentication/exchange';
import { DecisionsService } from '../decisions/decisions.service';
import { DescriptionService } from '../description/description.service';
import { ExportsService } from '../exports/exports.service';
import { SessionsService } from '../sessions/sessions.service';

export type OwnEndpoint = Extract<Api[keyof Api], { service: 'gateway' }>['name'];
type Answers = { [N in OwnEndpoint]: (exchange: Exchange) => Promise<Output<Api[N]>> | Output<Api[N]> };

/** The endpoints that the gateway answers itself, in a table that the compiler holds complete. */
@Injectable()
export class OwnEndpointsService {
  readonly answers: Answers;

  constructor(
    description: DescriptionService,
    sessions: SessionsService,
    decisions: DecisionsService,
    lists: ExportsService,
  ) {
    this.answers = {
      getOpenApi: () => description.ofApi(),
      getInstallation: () => description.ofInstallation(),
      checkToken: (exchange) => sessions.checkToken(exchange),
      logIn: (exchange) => sessions.logIn(exchange),
      logOut: (exchange) => sessions.logOut(exchange),
      changePassword: (exchange) => sessions.changePassword(exchange),
      recordTokenReset: (exchange) => sessions.recordTokenReset(exchange),
      decideAccess: (exchange) => decisions.decide(exchange),
      exportList: ({ input, authentication }) =>
        lists.of(parse(api.exportList.input, input), found(authentication, 'session').principal),
    };
  }
}
