import { Injectable } from '@nestjs/common';
import {
  type Arguments,
  type Endpoint,
  type Lookup,
  type Output,
  ownDomain,
  type ServiceName,
} from '@nross/contracts';
import { type Problem, Refusal } from '@nross/policy';
import { checkServerIdentity } from 'node:tls';
import { Agent } from 'undici';
import { Context, type Caller } from '../context/context';
import { correlationHeader, correlationId } from '../runtime/correlation';
import { callersOf, Passes } from './passes';
import { problemOf } from './problems';

/** With these the call never left, so another replica may safely be given it. */
const unsent = ['ECONNREFUSED', 'EHOSTUNREACH', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

/** Calls to other services. A refusal arrives as it was thrown, and no answer is a refusal too. */
@Injectable()
export class Peers {
  private readonly agents = new Map<ServiceName, Agent>();
  private turn = 0;

  constructor(
    private readonly context: Context,
    private readonly passes: Passes,
  ) {}

  async ask<T extends Lookup>(lookup: T, input: Arguments<T>): Promise<Output<T>> {
    return (await this.call(lookup, input)) as Output<T>;
  }

  /** For the gateway: passes a person's call, unread, to the service that owns the endpoint. */
  forward(endpoint: Endpoint, input: object, caller: Caller): Promise<unknown> {
    return this.call(endpoint, input, caller);
  }

  private async call(operation: Endpoint | Lookup, input: unknown, caller?: Caller): Promise<unknown> {
    const { service, settings, log } = this.context;
    const neighbour = callersOf(operation).includes(service) && settings.neighbours.get(operation.service);
    if (neighbour) {
      return neighbour.perform(operation, input, caller).catch((error: unknown) => {
        throw Refusal.from(problemOf(error, log));
      });
    }
    const { failed, answer } = await this.send(operation, input, caller).catch((err: unknown) => {
      log.warn({ err }, `No answer from ${operation.service}`);
      throw new Refusal('unavailable', `The ${operation.service} service does not answer.`);
    });
    if (failed) throw Refusal.from(answer as Problem);
    return (answer as { result: unknown }).result;
  }

  private async send(operation: Endpoint | Lookup, input: unknown, caller?: Caller) {
    const { urls } = this.context.settings.peers[operation.service];
    const call = {
      method: 'POST',
      path: `/operations/${operation.name}`,
      headers: {
        'content-type': 'application/json',
        'x-nross-pass': await this.passes.sign(operation, caller),
        [correlationHeader]: correlationId(),
      },
      body: JSON.stringify(input),
    };
    const first = this.turn++;
    for (let tries = 1; ; tries++) {
      try {
        const { statusCode, body } = await this.agentFor(operation.service).request({
          ...call,
          origin: urls[(first + tries) % urls.length],
        });
        return { failed: statusCode >= 400, answer: await body.json() };
      } catch (error) {
        if (tries === urls.length || !unsent.includes(String((error as { code?: string }).code))) throw error;
      }
    }
  }

  /** A peer's certificate names its host, or under a root that is limited to other hosts, its service. */
  private agentFor(service: ServiceName): Agent {
    const agent =
      this.agents.get(service) ??
      new Agent({
        headersTimeout: 30_000,
        connect: {
          timeout: 3000,
          ca: this.context.settings.peersRoot,
          checkServerIdentity: (host, certificate) =>
            checkServerIdentity(`${service}.${ownDomain}`, certificate) &&
            checkServerIdentity(host, certificate),
        },
      });
    this.agents.set(service, agent);
    return agent;
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([...this.agents.values()].map((agent) => agent.destroy()));
  }
}
