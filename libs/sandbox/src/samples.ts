import type { Office } from './office';
import { madeUp } from './papers';
import { broker, custodian, dealer, suspended, terminated } from './sample-banks';
import { SampleOffice } from './sample-office';
import { brokersDay, custodiansDay, dealersDay, treasurysDay } from './sample-requests';

interface Seeding {
  progress: (line: string) => void;
  /** Brings the services' clock, which starts `daysOfHistory` behind, up to the present. */
  catchUp: () => void;
  signal: AbortSignal | undefined;
}

/** Made-up banks, people and requests, all made as real ones would be. */
export async function addSamples(office: Office, { progress, catchUp, signal }: Seeding): Promise<void> {
  const samples = new SampleOffice(office, () => signal?.throwIfAborted(), progress);

  progress('Onboarding five made-up participants, which takes up to a minute, on the first start only…');
  const banks = await together([
    samples.onboard(dealer, 1),
    samples.onboard(broker, 2),
    samples.onboard(custodian, 3),
    samples.onboard(suspended, 4),
    samples.onboard(terminated, 5),
  ]);
  const [dealerBank, brokerBank, custodianBank, toSuspend, toTerminate] = banks;

  // Nobody comes to this pickup. Its task is not overdue: deadlines run on Temporal's clock, which is not set back.
  const users = [madeUp('Mayumi/Abaya/Concepción', ['user'], ['settlement.instruct'])];
  await samples.ask(custodianBank, { kind: 'user-enrolment', users }, 'hand-over');
  catchUp();
  // Every session has now been idle for days.
  await office.dismiss();

  progress('Filing their requests, so that some wait at every step…');
  await together([
    dealersDay(samples, dealerBank),
    brokersDay(samples, brokerBank),
    custodiansDay(samples, custodianBank),
    treasurysDay(samples, toSuspend, toTerminate),
  ]);
}

/** As `Promise.all`, but a failure leaves nothing running while the servers stop. */
async function together<const T extends readonly Promise<unknown>[]>(
  work: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
