import { api } from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { handOverKit, newSigningRequest } from './paperwork';
import { onboardBank } from './sandbox';

const checks = { information: true, approvingAuthorities: true, participantStatus: true };

/**
 * One bank and three officers, who do paperwork with the fewest calls. Every call goes through `send`, and bears an
 * idempotency key, so `send` may repeat it.
 */
export async function hireClerks(office, send = (call) => call()) {
  const bank = await onboardBank(office);
  const [admin, signatory] = [await office.seatOf(bank.admin), await office.seatOf(bank.signatory)];
  const [evaluator, endorser, issuer] = await Promise.all(
    ['user-administrator', 'approving-officer', 'system-administrator'].map((role) => office.holder(role)),
  );
  const { slot } = (await issuer.call(api.listPickupSlots, {})).slots[4];
  const serials = Array.from({ length: 500 }, () => randomUUID());
  await issuer.call(api.stockTokens, { model: 'Made up', serials });
  const tokens = new Map();

  function call(seat, endpoint, input) {
    const key = randomUUID();
    return send(() => seat.call(endpoint, input, key));
  }

  async function issue({ userId }, validDays) {
    if (!tokens.has(userId)) tokens.set(userId, serials.pop());
    return [
      issuer,
      api.issue,
      { tokenSerial: tokens.get(userId), csr: await newSigningRequest(), validDays },
    ];
  }
  const steps = {
    approve: () => [signatory, api.approve],
    evaluate: () => [evaluator, api.evaluate, { checks }],
    endorse: () => [endorser, api.endorse],
    'application-password': () => [evaluator, api.createApplicationPassword],
    issue,
    'book-pickup': () => [issuer, api.bookPickup, { slot }],
    'hand-over': () => [issuer, api.handOver, handOverKit],
    revoke: () => [issuer, api.revoke],
  };

  return {
    bank,
    submit: (content) => call(admin, api.submitRequest, { content }),
    withdraw: ({ id }) => call(admin, api.withdrawRequest, { requestId: id, reason: 'Not needed.' }),

    /** Takes a request about one user to its end, or as far as a step. `onAnswer` hears of each acknowledged decision. */
    async carry(request, { until, validDays, onAnswer } = {}) {
      for (const requestId = request.id; request.status === 'open';) {
        const [task] = request.tasks;
        if (task && task.step === until) break;
        let answer;
        if (task) {
          const [seat, endpoint, details] = await steps[task.step](task, validDays);
          answer = await call(seat, endpoint, { taskId: task.id, ...details });
          onAnswer?.(task, answer);
        } else await sleep(250);
        request = answer?.request ?? answer ?? (await call(admin, api.getRequest, { requestId }));
      }
      return request;
    },
  };
}
