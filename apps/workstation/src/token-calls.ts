import { Seat } from '@nross/client';
import {
  workstationApi,
  type WorkstationApi,
  type WorkstationInput,
  type WorkstationOutput,
} from '@nross/contracts';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { blame } from './blame';
import { GatewayRules } from './gateway-rules';
import { KeptPasswords } from './kept-passwords';
import { passwordCalls, type NotePasswords } from './password-calls';
import type { Seats } from './seats';
import type { WorkstationSettings } from './settings';

export type TokenCalls = {
  [N in keyof WorkstationApi]: (
    input: WorkstationInput<N>,
    request: FastifyRequest,
    reply: FastifyReply,
  ) => Promise<WorkstationOutput<N>>;
};

export const isTokenCall = (name: string): name is keyof WorkstationApi =>
  Object.hasOwn(workstationApi, name);

export function tokenCalls(
  { tokens, gateway, guide, allowRepeatedLetters }: WorkstationSettings,
  seats: Seats,
): TokenCalls {
  const rules = new GatewayRules({ gateway, tokens });
  const note: NotePasswords = async (serial, passwords, request) => {
    const holder = guide && (await tokens.list()).find((token) => token.serial === serial)?.holder;
    if (holder)
      await guide.notePasswords(holder.username, { tokenSerial: serial, ...passwords }, seats.of(request));
  };

  const kept = new KeptPasswords();

  return {
    getState: async (_, request) => ({
      tokens: (await tokens.list()).map((token) => ({
        ...token,
        certificateExpiresAt: token.certificateExpiresAt?.toISOString() ?? null,
      })),
      unlocked: seats.of(request)?.serial ?? null,
      people: (await guide?.people()) ?? null,
      allowRepeatedLetters: await rules
        .learn()
        .then(() => allowRepeatedLetters || Boolean(tokens.options.allowRepeatedLetters)),
      hardware: tokens.driver.hardware,
    }),

    async unlock({ serial, password }, request, reply) {
      await rules.learn();
      if (tokens.driver.hardware) {
        await tokens.unlock(serial, password).catch(blame('password'));
        return { console: gateway.url };
      }
      await seats.give(
        await Seat.take(gateway, tokens, serial, password).catch(blame('password')),
        request,
        reply,
      );
      return { console: '/' };
    },

    async eject(_, request) {
      const own = seats.of(request);
      await seats.vacate((seat) => seat === own);
      return {};
    },

    ...passwordCalls(tokens, seats, rules, note),

    requestCertificate: async ({ serial, ...desk }) => ({
      csr: await tokens.requestCertificate(serial, desk).catch(blame('tokenSerial')),
    }),

    async dropRequest({ serial, csr, ...desk }) {
      await tokens.dropRequest(serial, csr, desk).catch(blame('tokenSerial'));
      return {};
    },

    async installCertificate({ serial, certificate, chain, keep, ...desk }, request) {
      const install = () => tokens.install(serial, { certificate, chain }, desk).catch(blame('tokenSerial'));
      const { tokenPassword, adminPassword } = await (keep
        ? kept.once({ serial, certificate, chain }, install)
        : install());
      await note(serial, { tokenPassword, adminPassword }, request);
      await seats.vacate((seat) => seat.serial === serial);
      return { tokenPassword, adminPassword };
    },

    forgetPasswords({ serial }) {
      kept.forget(serial);
      return Promise.resolve({});
    },
  };
}
