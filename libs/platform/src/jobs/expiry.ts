import { addDays, millisecondsInDay } from '@nross/policy';
import { randomUUID, X509Certificate } from 'node:crypto';
import type { Context } from '../context/context';
import type { Store } from '../database/store';

/** Each start warns anew: the first of all has no officers to tell yet. */
const start = randomUUID();

/** Tells the System Administrators, at start and once a week, of a certificate that the installation itself depends on and that expires within `days`. */
export async function warnOfExpiry(
  store: Store,
  context: Context,
  pem: string,
  days: number,
  remedy: string,
): Promise<void> {
  const { validTo, subject, fingerprint256 } = new X509Certificate(pem);
  const [now, notAfter] = [context.now(), new Date(validTo)];
  if (notAfter > addDays(now, days)) return;

  const name = /^CN=(.*)$/m.exec(subject)?.[1] ?? subject;
  const summary = `The certificate “${name}” expires on ${context.calendar.describe(notAfter)}. ${remedy}`;
  const week = Math.floor(now.getTime() / millisecondsInDay / 7);
  await store.once(`expiry/${fingerprint256}/${start}/${week}`, {}, async (tx) => {
    context.log.warn(summary);
    await tx.publish('installation.expiring', {
      summary,
      clause: 'B.4.4.1',
      details: { fingerprint256, notAfter: notAfter.toISOString() },
    });
  });
}
