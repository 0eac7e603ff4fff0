import { parse, signingPath, signingRequest } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import { blame } from './blame';
import type { DeskCalls } from './desk-calls';
import { GatewayRules } from './gateway-rules';
import { allowCall } from './origins';
import { jsonOf } from './relay';
import type { WorkstationSettings } from './settings';

interface Waiting {
  /** Ties the user's answer to the message that they were shown. */
  ticket: string;
  origin: string;
  message: string;
  until: string;
  end(outcome: Buffer | Refusal): void;
}

/** B.4.2. Takes one message at a time from a configured origin, and gives the calls by which the user decides. */
export function serveSigning(
  server: FastifyInstance,
  { tokens, gateway, signsFor = [] }: WorkstationSettings,
): DeskCalls {
  const rules = new GatewayRules({ gateway, tokens });
  let waiting: Waiting | undefined;

  server.options(signingPath, allowCall);
  server.post(signingPath, async ({ headers: { origin = '' }, body }, reply) => {
    if (!signsFor.includes(origin))
      throw new Refusal('cross-site', 'This desk signs only for the sites in its settings.');
    const { message, seconds } = parse(signingRequest, jsonOf(body));
    if (waiting) throw new Refusal('signing-busy', 'Another message is waiting for the user’s answer.');

    const outcome = await new Promise<Buffer | Refusal>((resolve) => {
      const [ticket, until] = [randomUUID(), new Date(Date.now() + seconds * 1000).toISOString()];
      const end = (result: Buffer | Refusal) => {
        if (waiting?.ticket === ticket) waiting = undefined;
        clearTimeout(timer);
        resolve(result);
      };
      const giveUp = () => end(new Refusal('signing-timed-out', 'The user did not answer in time.'));
      const timer = setTimeout(giveUp, seconds * 1000);
      reply.raw.once('close', giveUp);
      waiting = { ticket, origin, message, until, end };
    });
    if (outcome instanceof Refusal) throw outcome;
    return { message: Buffer.from(message).toString('base64'), signature: outcome.toString('base64') };
  });

  const stillWaiting = (ticket: string): Waiting => {
    if (waiting?.ticket === ticket) return waiting;
    throw new Refusal(
      'signing-timed-out',
      'The site no longer waits for this message, and got no signature.',
    );
  };
  return {
    getSigning: () => ({ waiting: waiting ?? null }),
    async agreeToSign({ ticket, serial, password }) {
      const message = Buffer.from(stillWaiting(ticket).message);
      await rules.learn();
      const signature = await tokens.sign(serial, password, message).catch(blame('password'));
      stillWaiting(ticket).end(signature);
      return {};
    },
    declineToSign({ ticket }) {
      stillWaiting(ticket).end(new Refusal('signing-declined', 'The user chose not to sign this message.'));
      return {};
    },
  };
}
