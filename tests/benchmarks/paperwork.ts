import { Client, Connection } from '@temporalio/client';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hireClerks } from '../support/clerks';
import { enrolment, traders } from '../support/paperwork';
import { inTurns, millisecondsOf, sideBySide } from './measuring';

const [count, width] = [32, 8];
const rateOf = async (one) => count / ((await millisecondsOf(() => sideBySide(count, width, one))) / 1000);

/** Enrols one user through the API, from submission to hand-over. Returns the ids of the workflows that it took. */
async function enrolOne(clerks) {
  const user = { ...traders('Ana')[0], email: `${randomUUID()}@bank.example` };
  let serial;
  const { id, status, users } = await clerks.carry(await clerks.submit(enrolment(user)), {
    onAnswer: (_, { issued }) => (serial ??= issued?.serial),
  });
  if (status !== 'completed') throw new Error(`A request was ${status}.`);
  return [`request/${id}`, `request/${id}/${users[0].userId}`, `certificate/${serial}`];
}

export async function requests({ office, ports }) {
  const address = `127.0.0.1:${ports.temporal}`;
  const { workflow, connection } = new Client({ connection: await Connection.connect({ address }) });
  const clerks = await hireClerks(office);
  const enrol = () => enrolOne(clerks);

  const ids = await enrol();
  await sleep(4000);
  const events = (await Promise.all(ids.map((id) => workflow.getHandle(id).fetchHistory()))).flatMap(
    (history) => history.events,
  );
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
    const handle = await workflow.start('bare', {
      taskQueue: 'bare',
      workflowId: randomUUID(),
      args: [updates, activities],
    });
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
