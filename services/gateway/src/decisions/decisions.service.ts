import { Injectable } from '@nestjs/common';
import { api, lookups, parse } from '@nross/contracts';
import { Peers } from '@nross/platform';
import { Refusal } from '@nross/policy';
import type { Exchange } from '../authentication/exchange';

/** The decision endpoint, which the registry asks before each use of a function (A.2.2, C.5). */
@Injectable()
export class DecisionsService {
  constructor(private readonly peers: Peers) {}

  async decide({ input, reply, authentication }: Exchange) {
    const { function: code } = parse(api.decideAccess.input, input);
    if (!authentication?.withinHours)
      throw new Refusal('outside-hours', 'NRoSS functions work on business days, within the window.');
    const { id, username, participantId } = authentication.principal;
    if (!(await this.peers.ask(lookups.holdsFunction, { userId: id, function: code }))) {
      throw new Refusal('function-not-granted', `Your profile does not include ${code}.`);
    }
    void reply.headers({ 'x-nross-username': username, 'x-nross-participant': participantId });
    return { function: code, username, participantId };
  }
}
