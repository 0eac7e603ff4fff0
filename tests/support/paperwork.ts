import { expect } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { createSigningRequest, generateKey, keySigner } from '@nross/pki';

export { faults, refused } from '@nross/testing/refusals';

export const reason = 'A made-up reason.';
export const handOverKit = { identityDocument: 'passport', kit: ['token', 'token-password'] };

/** Made-up users with the given first names, who may see holdings. */
export const traders = (...givenNames) =>
  givenNames.map((name) => madeUp(`${name}//Lacsamana`, ['user'], ['holdings.view']));

export const enrolment = (...users) => ({ kind: 'user-enrolment', users });
export const renewal = (...users) => ({ kind: 'certificate-renewal', userIds: users.map(idOf) });
export const replacement = ({ userId }, ground) => ({ kind: 'token-replacement', userId, ground });
export const reissue = ({ userId }, ground) => ({ kind: 'certificate-reissue', userId, ground });
export const passwordReset = ({ userId }) => ({ kind: 'password-reset', userId });
export const amendment = ({ userId }, add, remove) => ({ kind: 'profile-amendment', userId, add, remove });
export const details = (changes) => ({ kind: 'participant-details', ...changes });
export const revocation = (ground, ...users) => ({
  kind: 'certificate-revocation',
  userIds: users.map(idOf),
  ground,
});
const idOf = ({ userId }) => userId;

export const newSigningRequest = async () => createSigningRequest(keySigner(await generateKey('p-256')));

/** How each of several calls ended: `done`, or the code of its refusal. */
export async function outcomesOf(calls) {
  const results = await Promise.allSettled(calls);
  return results.map(({ status, reason }) => (status === 'fulfilled' ? 'done' : reason.problem.code));
}

/** Short ways to do and to check paperwork, over an office that exists only once the tests run. */
export function paperworkOf(getOffice) {
  const ask = async (endpoint, input) => (await getOffice().holder('auditor')).call(endpoint, input);
  const userOf = ({ userId }) => ask(api.getUser, { userId });
  const certificatesOf = async ({ userId }) => (await ask(api.listCertificates, { userId })).items;

  return {
    ask,
    userOf,
    certificatesOf,
    liveCertificatesOf: async (user) => (await certificatesOf(user)).filter(({ revokedAt }) => !revokedAt),
    tokenOf: async (user) => ask(api.getToken, { serial: (await userOf(user)).certificate.tokenSerial }),

    async use(user, code = 'holdings.view') {
      return (await getOffice().seatOf(user)).call(api.decideAccess, { function: code });
    },

    /** Takes a request to its end, by the paper route, which has the fewest steps. */
    async complete(bank, content, course = {}) {
      const request = await getOffice().carry(await getOffice().record(bank.id, content), course);
      expect(request.status).toBe('completed');
      return request;
    },

    /** Takes a request to a step, and gives one user's task there, with someone who may take it. */
    async reach(request, step, user = undefined) {
      const { tasks } = await getOffice().carry(request, { until: step });
      const task = tasks.find(({ userId }) => !user || userId === user.userId);
      const [, seat] = await getOffice().whoMayTake(task);
      return { task, taskId: task.id, seat };
    },

    /** BTr starts a suspension, a reinstatement or a termination. */
    async byLetter(bank, change) {
      const content = { kind: `participant-${change}`, reason, letterReference: 'BTr-SSRD-0001' };
      const officer = await getOffice().holder('user-administrator');
      return officer.call(api.submitRequest, { participantId: bank.id, content });
    },

    async withdraw({ id: requestId, participantId }) {
      const admin = await getOffice().holder('participant-admin', participantId);
      return admin.call(api.withdrawRequest, { requestId, reason });
    },

    /** The steps that a request took, in order. */
    async stepsOf(request) {
      const steps = [];
      const { status } = await getOffice().carry(request, { onStep: ({ step }) => void steps.push(step) });
      expect(status).toBe('completed');
      return steps.join(' ');
    },
  };
}
