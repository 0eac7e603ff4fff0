import { expect, test } from '@jest/globals';
import { KeptPasswords } from './kept-passwords';

function desk() {
  const kept = new KeptPasswords();
  let count = 0;
  const works = () => Promise.resolve({ tokenPassword: `user ${++count}`, adminPassword: `admin ${count}` });
  const install = async (certificate, token = works) =>
    (await kept.once({ serial: 'SW-1', certificate, chain: [] }, token)).tokenPassword;
  return { kept, install };
}
const pulled = () => Promise.reject(new Error('Pulled out'));

test('a certificate is installed once, however often it is asked for, until its passwords are forgotten', async () => {
  const { kept, install } = desk();
  expect([...(await Promise.all([install('A'), install('A')])), await install('A')]).toEqual(
    Array(3).fill('user 1'),
  );
  kept.forget('SW-1');
  expect([await install('A'), await install('B')]).toEqual(['user 2', 'user 3']);
});

test('a try that fails is not kept, and loses no passwords that were', async () => {
  const { install } = desk();
  await expect(install('A', pulled)).rejects.toThrow('Pulled out');
  expect(await install('A')).toBe('user 1');
  await expect(install('B', pulled)).rejects.toThrow('Pulled out');
  expect(await install('A')).toBe('user 1');
});
