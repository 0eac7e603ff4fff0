import { api, type WorkstationInput } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { ResetTerms, Tokens } from '@nross/token';
import type { FastifyRequest } from 'fastify';
import { blame } from './blame';
import type { GatewayRules } from './gateway-rules';
import type { Seats } from './seats';

/** Keeps a sandbox's list of passwords true. */
export type NotePasswords = (serial: string, passwords: object, request: FastifyRequest) => Promise<void>;

/** The calls that change, reset and report a token's passwords. */
export function passwordCalls(tokens: Tokens, seats: Seats, rules: GatewayRules, note: NotePasswords) {
  const serialOf = (fingerprint: string) => tokens.serialOf(fingerprint).catch(blame('token'));

  async function change(
    { serial, currentPassword, newPassword }: WorkstationInput<'changeTokenPassword'>,
    request: FastifyRequest,
    known?: Parameters<Tokens['changePassword']>[3],
  ) {
    await rules.learn({ afresh: true });
    const seat = seats.of(request);
    const changing =
      seat?.serial === serial
        ? seat.changeTokenPassword(currentPassword, newPassword)
        : tokens.changePassword(serial, currentPassword, newPassword, known);
    await changing.catch(blame('currentPassword'));
    await note(serial, { tokenPassword: newPassword }, request);
    return {};
  }

  async function reset(serial: string, adminPassword: string, request: FastifyRequest, terms?: ResetTerms) {
    const password = await tokens.resetPassword(serial, adminPassword, terms).catch(blame('adminPassword'));
    await note(serial, { tokenPassword: password }, request);
    return { password };
  }

  return {
    changeTokenPassword: (input: WorkstationInput<'changeTokenPassword'>, request: FastifyRequest) =>
      change(input, request),

    chooseTokenPassword: async (
      { fingerprint, owner, applicationPassword, ...passwords }: WorkstationInput<'chooseTokenPassword'>,
      request: FastifyRequest,
    ) =>
      change({ serial: await serialOf(fingerprint), ...passwords }, request, { owner, applicationPassword }),

    reportTokenPassword: ({
      challenge,
      tokenPassword,
      applicationPassword,
    }: WorkstationInput<'reportTokenPassword'>) =>
      tokens.reportPassword(challenge, tokenPassword, applicationPassword).catch(blame('tokenPassword')),

    async resetTokenPassword(
      { serial, adminPassword }: WorkstationInput<'resetTokenPassword'>,
      request: FastifyRequest,
    ) {
      await rules.learn({ afresh: true });
      if (rules.enforced) {
        throw new Refusal(
          'not-logged-in',
          'Only a Participant Admin who is logged in may reset an e-token’s password.',
          {
            clause: 'B.3.2.2.2',
            remedy: 'Log in to the console, open the user and choose “Reset e-token password”.',
          },
        );
      }
      return reset(serial, adminPassword, request);
    },

    async resetWithPermit(
      { adminPassword, ...permit }: WorkstationInput<'resetWithPermit'>,
      request: FastifyRequest,
    ) {
      await rules.learn({ afresh: true });
      const record = () => rules.ask(api.recordTokenReset, permit);
      return reset(await serialOf(permit.fingerprint), adminPassword, request, {
        record,
        ownPasswordOnly: rules.enforced,
      });
    },

    async changeAdminPassword(
      { fingerprint, owner, currentPassword, newPassword }: WorkstationInput<'changeAdminPassword'>,
      request: FastifyRequest,
    ) {
      await rules.learn({ afresh: true });
      const serial = await serialOf(fingerprint);
      await tokens
        .changeAdminPassword(serial, currentPassword, newPassword, owner)
        .catch(blame('currentPassword'));
      await note(serial, { adminPassword: newPassword }, request);
      return {};
    },
  };
}
