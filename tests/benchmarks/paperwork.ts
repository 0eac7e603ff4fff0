import { madeUp } from '@nross/cli';
import { api } from '@nross/contracts';
import { Client, Connection } from '@temporalio/client';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { enrolment, handOverKit, newSigningRequest } from '../support/paperwork';
import { onboardBank } from '../support/sandbox';
import { inTurns, millisecondsOf, sideBySide } from './measuring';

const [count, width] = [16, 8];
const rateOf = async (one) => count / ((await millisecondsOf(() => sideBySide(count, width, one))) / 1000);

/** Enrols one user through the API, from submission to hand-over. Returns the ids of the workflows that it took. */
async function enroller(office) {
  const bank = await onboardBank(office);
  const [admin, signatory] = [await office.seatOf(bank.admin), await office.seatOf(bank.signatory)];
  const [evaluator, endorser, issuer] = await Promise.all(
    ['user-administrator', 'approving-officer', 'system-administrator'].map((role) => office.holder(role)),
  );
  const { slot } = (await issuer.call(api.listPickupSlots, {})).slots[1];
  const checks = { information: true, approvingAuthorities: true, participantStatus: true };

  return async () => {
    const tokenSerial = randomUUID();
    await issuer.call(api.stockTokens, { model: 'Benchmark', serials: [tokenSerial] });
    const user = { ...madeUp('Ana//Reyes', ['user'], ['holdings.view']), email: `${tokenSerial}@bank.example` };
    let request = await admin.call(api.submitRequest, { content: enrolment(user) });
    let serial;
    for (const [seat, endpoint, details] of [
      [signatory, api.approve],
      [evaluator, api.evaluate, { checks }],
      [endorser, api.endorse],
      [evaluator, api.createApplicationPassword],
      [issuer, api.issue, { tokenSerial, csr: await newSigningRequest() }],
      [issuer, api.bookPickup, { slot }],
      [issuer, api.handOver, handOverKit],
    ]) {
      while (request.tasks.length === 0) request = await sleep(250).then(() => seat.call(api.getRequest, { requestId: request.id }));
      const answer = await seat.call(endpoint, { taskId: request.tasks[0].id, ...details });
      [request, serial] = [answer.request ?? answer, answer.issued?.serial ?? serial];
    }
    if (request.status !== 'completed') throw new Error(`${request.reference} is ${request.status}.`);
    return [`request/${request.id}`, `request/${request.id}/${request.users[0].userId}`, `certificate/${serial}`];
  };
}

export async function requests({ office, ports }) {
  const address = `127.0.0.1:${ports.temporal}`;
  const { workflow, connection } = new Client({ connection: await Connection.connect({ address }) });
  const enrol = await enroller(office);

  const ids = await enrol();
  await sleep(4000);
  const events = (await Promise.all(ids.map((id) => workflow.getHandle(id).fetchHistory()))).flatMap((history) => history.events);
  const updates = events.filter((event) => event.workflowExecutionUpdateAcceptedEventAttributes).length;
  const activities = events.filter((event) => event.activityTaskScheduledEventAttributes).length;

  Runtime.install({ logger: new DefaultLogger('ERROR'), shutdownSignals: [] });
  const worker = await Worker.create({
    connection: await NativeConnection.connect({ address }),
    taskQueue: 'bare',
    workflowsPath: resolve('tests/benchmarks/bare-workflow.js'),
    activities: { nothing: async () => undefined },
  });
  async function bare() {
    const handle = await workflow.start('bare', { taskQueue: 'bare', workflowId: randomUUID(), args: [updates, activities] });
    for (let step = 0; step < updates; step++) await handle.executeUpdate('step');
  }
  const ours = async () => {
    const rate = await rateOf(enrol);
    // The last renewal timers start a moment later, and must not slow the peer.
    await sleep(3000);
    return rate;
  };
  const rates = await worker.runUntil(inTurns(ours, () => rateOf(bare)));
  await connection.close();
  const note = `${updates} Updates and ${activities} activities each`;
  return [{ work: 'Requests a second, submission to pickup', ...rates, atLeast: 0.5, note }];
}
