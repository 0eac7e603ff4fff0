import { beforeEach, expect, test } from '@jest/globals';
import { addDays } from '@nross/policy';
import { refusalOf } from '@nross/testing';
import { founded, newHolder, useAuthority } from '../authority.fixture';

const { service, issue, handOver, revoke, certificateOf } = useAuthority();
const end = addDays(founded, 3000);
beforeEach(() => void (service.now = addDays(end, -40)));

async function held(validDays) {
  const holder = newHolder();
  const issued = await issue({ holder, validDays });
  await handOver(issued);
  const { tokenSerial, serial: renews } = issued;
  return { issued, renew: (days) => issue({ holder, tokenSerial, renews, validDays: days }) };
}

test('B.4.3.4 with 40 days left to the CA, the issue says that a certificate is cut short', async () => {
  const { issued, renew } = await held(10);
  expect(issued.notice).toBeUndefined();
  const { notAfter, notice } = await renew(365);
  expect([notAfter, notice]).toEqual([
    end.toISOString(),
    expect.stringMatching(/cut short to .*18 May 2035/),
  ]);
  expect((await service.published('certificate.issued')).at(-1).summary).toContain(notice);
});

test('B.4.3.4 a renewal that gains nothing is refused and revokes nothing, unless the officer chose its shorter life', async () => {
  const { issued, renew } = await held();
  expect(await refusalOf(renew(365))).toMatchObject({
    detail: expect.stringContaining('would gain nothing'),
    remedy: expect.stringContaining('nross ca rollover'),
  });
  expect((await certificateOf(issued)).status).toBe('valid');
  expect((await renew(20)).notAfter).toBe(addDays(service.now, 20).toISOString());
});

test('B.4.5.2 a revocation says whether the certificate had gone already', async () => {
  const issued = await issue();
  expect([await revoke(issued, 'expired'), await revoke(issued, 'lost')]).toEqual([
    { gone: false },
    { gone: true },
  ]);
});
