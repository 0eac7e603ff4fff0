import { expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refused } from '@nross/testing';
import { X509Certificate } from 'node:crypto';
import { founded, useAuthority } from '../authority.fixture';
import { KeysService } from './keys.service';

const { service } = useAuthority();

test('each CA’s certificate is published under its number, and the newest by default', async () => {
  async function nameOf(number) {
    const { base64 } = await service.perform(lookups.getAuthorityCertificate, { number });
    return new X509Certificate(Buffer.from(base64, 'base64')).subject.split('CN=')[1];
  }
  expect([await nameOf(undefined), await nameOf(1)]).toEqual(['Issuing CA 2', 'Issuing CA 1']);
  expect(await refused(nameOf(3))).toBe('not-found');
});

test('the gauges tell the CA’s age, and the time until the first certificate of its chain expires', () => {
  service.now = addDays(founded, 1000);
  const keys = service.get(KeysService);
  expect([keys.age(), keys.timeLeft()]).toEqual([1000 * 86_400, 2000 * 86_400]);
});

test('B.4.4.1 a warning goes out weekly, from a year before the CA is too old to issue for two years', async () => {
  async function warningsAt(daysLeft) {
    service.now = addDays(founded, 3000 - daysLeft);
    await service.get(KeysService).warn();
    return (await service.published('installation.expiring')).map(({ summary }) => summary);
  }
  expect(await warningsAt(1096)).toEqual([]);
  expect(await warningsAt(1095)).toEqual([expect.stringMatching(/“Issuing CA 2” expires .* Roll over/)]);
  expect(await warningsAt(1095)).toHaveLength(1);
  expect(await warningsAt(1088)).toHaveLength(2);
});
