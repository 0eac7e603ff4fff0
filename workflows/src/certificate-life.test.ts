import { expect, test } from '@jest/globals';
import { until } from './requests.fixture';
import { useTemporal } from './temporal.fixture';

const temporal = useTemporal();
const day = 86_400_000;

/** Times are milliseconds from now. */
async function watch(serial, expiresIn, notices = []) {
  const now = Date.now();
  temporal.services.answers.planRenewal = () => ({
    notices: notices.map(({ after, ...notice }) => ({
      opensWindow: false,
      reminds: true,
      ...notice,
      at: now + after,
    })),
  });
  const notAfter = new Date(now + expiresIn).toISOString();
  return {
    now,
    notAfter,
    life: await temporal.start('certificateLife', `certificate/${serial}`, { serial, notAfter }),
  };
}

const announced = () =>
  temporal.services
    .inputsOf('announceRenewal')
    .map(({ serial, daysLeft, opensWindow, reminds }) => [serial, daysLeft, opensWindow, reminds]);

/** In seconds, once that many have been started. */
const timersOf = (life, count) =>
  until(async () => {
    const timers = (await life.fetchHistory()).events.flatMap(
      (event) => event.timerStartedEventAttributes ?? [],
    );
    return (
      timers.length >= count && timers.map(({ startToFireTimeout }) => Number(startToFireTimeout.seconds))
    );
  });

test('B.4.5.1.3 each notice goes out at its time, and the expiry opens a revocation', async () => {
  const { services } = temporal;
  const { life, now, notAfter } = await watch('A1', 1500, [
    { after: 700, daysLeft: 60, opensWindow: true },
    { after: 1100, daysLeft: 30 },
  ]);
  await life.result();

  expect(services.inputsOf('planRenewal')).toMatchObject([{ notAfter }]);
  expect(announced()).toEqual([
    ['A1', 60, true, true],
    ['A1', 30, false, true],
  ]);
  const [, first, second, last] = services.calls;
  expect(last).toMatchObject({ name: 'openExpiryRevocation', input: { serial: 'A1' } });
  expect(first.at).toBeGreaterThanOrEqual(now + 700);
  expect(second.at).toBeGreaterThanOrEqual(now + 1100);
  expect(last.at).toBeGreaterThanOrEqual(now + 1500);
});

test('a certificate that starts inside its window has that announced, but no reminder that is past', async () => {
  const { life } = await watch('B2', 0, [
    { after: -40 * day, daysLeft: 60, opensWindow: true },
    { after: -10 * day, daysLeft: 30 },
    { after: -day / 2, daysLeft: 20 },
  ]);
  await life.result();

  expect(announced()).toEqual([
    ['B2', 60, true, false],
    ['B2', 20, false, true],
  ]);
});

test('a revocation ends the watch, with no notice and no expiry', async () => {
  const { life } = await watch('C3', 2 * day, [{ after: day, daysLeft: 1 }]);
  await timersOf(life, 1);
  await life.signal('ended', 'C3');
  await life.result();

  expect(temporal.services.story).toEqual(['requests.planRenewal']);
});

test('a signal about another certificate, or about none, ends nothing', async () => {
  const { life } = await watch('D4', 1000);
  await Promise.all([life.signal('ended', 'C3'), life.signal('ended')]);
  await life.result();

  expect(temporal.services.story).toEqual(['requests.planRenewal', 'requests.openExpiryRevocation']);
});

test('B.4.5.2.3.4 an expiry that another request is in the way of is tried again a day later', async () => {
  temporal.services.refuseOnce('openExpiryRevocation', 'open-request', 'A report of loss is open.');
  const { life } = await watch('E5', 0);

  expect(await timersOf(life, 2)).toEqual([0, 86_400]);
  await life.signal('ended', 'E5');
  await life.result();
  expect(temporal.services.inputsOf('openExpiryRevocation')).toHaveLength(1);
});
