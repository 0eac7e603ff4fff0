import { Seat } from '@nross/client';
import {
  workstationApi,
  type WorkstationApi,
  type WorkstationInput,
  type WorkstationOutput,
} from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { TokenError } from '@nross/token';
import type { FastifyReply, FastifyRequest } from 'fastify';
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
  const note: (serial: string, passwords: object, request: FastifyRequest) => Promise<void> = async (
    serial,
    passwords,
    request,
  ) => {
    const holder = guide && (await tokens.list()).find((token) => token.serial === serial)?.holder;
    if (holder)
      await guide.notePasswords(holder.username, { tokenSerial: serial, ...passwords }, seats.of(request));
  };

  return {
    getState: async (_, request) => ({
      tokens: (await tokens.list()).map((token) => ({
        ...token,
        certificateExpiresAt: token.certificateExpiresAt?.toISOString() ?? null,
      })),
      unlocked: seats.of(request)?.serial ?? null,
      people: (await guide?.people()) ?? null,
      allowRepeatedLetters,
      hardware: tokens.driver.hardware,
    }),

    async unlock({ serial, password }, request, reply) {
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

    async changeTokenPassword({ serial, currentPassword, newPassword }, request) {
      const seat = seats.of(request);
      const change =
        seat?.serial === serial
          ? seat.changeTokenPassword(currentPassword, newPassword)
          : tokens.changePassword(serial, currentPassword, newPassword);
      await change.catch(blame('currentPassword'));
      await note(serial, { tokenPassword: newPassword }, request);
      return {};
    },

    async resetTokenPassword({ serial, adminPassword }, request) {
      const password = await tokens.resetPassword(serial, adminPassword).catch(blame('adminPassword'));
      await note(serial, { tokenPassword: password }, request);
      return { password };
    },

    requestCertificate: async ({ serial, ...desk }) => ({
      csr: await tokens.requestCertificate(serial, desk).catch(blame('tokenSerial')),
    }),

    async dropRequest({ serial, csr, ...desk }) {
      await tokens.dropRequest(serial, csr, desk).catch(blame('tokenSerial'));
      return {};
    },

    async installCertificate({ serial, certificate, chain, ...desk }, request) {
      const { tokenPassword, adminPassword } = await tokens
        .install(serial, { certificate, chain }, desk)
        .catch(blame('tokenSerial'));
      await note(serial, { tokenPassword, adminPassword }, request);
      await seats.vacate((seat) => seat.serial === serial);
      return { tokenPassword, adminPassword };
    },
  };
}

/** Turns a token's refusal into a problem, beside the field that caused it. */
function blame(field: string) {
  return (error: unknown): never => {
    if (!(error instanceof TokenError)) throw error;
    const { code, message, clause, brokenRules } = error;
    if (code === 'password-change-required') throw new Refusal(code, message, { clause });
    if (!brokenRules) throw new Refusal('token-refused', message, { field, clause });
    const errors = brokenRules.map((rule) => ({
      field: 'newPassword',
      message: rule.requirement,
      clause: rule.clause,
    }));
    throw new Refusal('password-refused', message, { clause, errors });
  };
}
