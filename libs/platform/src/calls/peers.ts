import { Injectable } from '@nestjs/common';
import type { Arguments, Endpoint, Lookup, Output } from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';
import { Agent, request } from 'undici';
import { Context } from '../context';
import type { Caller } from '../handlers';
import { signPass } from './passes';

/** Calls to other services. A refusal arrives as it was thrown, and no answer is a refusal too. */
@Injectable()
export class Peers {
  private readonly agent = new Agent({ headersTimeout: 30_000, connectTimeout: 3000 });

  constructor(private readonly context: Context) {}

  async ask<T extends Lookup>(lookup: T, input: Arguments<T>): Promise<Output<T>> {
    return (await this.call(lookup, input)) as Output<T>;
  }

  /** For the gateway: passes a person's call, unread, to the service that owns the endpoint. */
  forward(endpoint: Endpoint, input: object, caller: Caller): Promise<unknown> {
    return this.call(endpoint, input, caller);
  }

  private async call(operation: Endpoint | Lookup, input: unknown, caller?: Caller): Promise<unknown> {
    const { service, name } = operation;
    const options = {
      method: 'POST',
      dispatcher: this.agent,
      headers: {
        'content-type': 'application/json',
        'x-nross-pass': await signPass(this.context, operation, caller),
      },
      body: JSON.stringify(input),
    } as const;
    const { failed, answer } = await request(
      `${this.context.settings.peers[service].url}/operations/${name}`,
      options,
    )
      .then(async ({ statusCode, body }) => ({ failed: statusCode >= 400, answer: await body.json() }))
      .catch((err: unknown) => {
        this.context.log.warn({ err }, `No answer from ${service}`);
        throw new Refusal('unavailable', `The ${service} service does not answer.`);
      });
    if (failed) throw Refusal.from(answer as Problem);
    return (answer as { result: unknown }).result;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.agent.destroy();
  }
}
