import { expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import { addDays } from '@nross/policy';
import forge from 'node-forge';
import { useAuthority } from '../authority.fixture';
import { CrlsService } from './crls.service';

const { asn1 } = forge;
const { service, issue, revoke } = useAuthority({ each: true });
const hexOf = ({ value }) => Buffer.from(value, 'latin1').toString('hex').toUpperCase();

/** The fields of RFC 5280 5.1. */
async function fetchCrl(number = undefined) {
  const { base64 } = await service.perform(lookups.getCrl, { number });
  const [, , , from, until, ...rest] = asn1.fromDer(atob(base64), { decodeBitStrings: false }).value[0].value;
  const valueOf = (extension) => Number(`0x${hexOf(asn1.fromDer(extension.value[1].value))}`);
  const crlNumber = rest
    .pop()
    .value[0].value.find(({ value: [id] }) => asn1.derToOid(id.value) === '2.5.29.20');
  return {
    number: valueOf(crlNumber),
    from: asn1.utcTimeToDate(from.value),
    until: asn1.utcTimeToDate(until.value),
    entries: (rest[0]?.value ?? []).map(({ value: [serial, , extensions] }) => [
      hexOf(serial),
      valueOf(extensions.value[0]),
    ]),
  };
}

test('a CRL is current, and has a higher number, after a quiet spell longer than its lifetime', async () => {
  const before = await fetchCrl();
  service.now = addDays(before.until, 2);
  const after = await fetchCrl();
  expect(after.number).toBeGreaterThan(before.number);
  expect(after.from <= service.now && service.now < after.until).toBe(true);
});

test('B.4.5.2.5 the next CRL of its issuer lists a revoked certificate, with the reason', async () => {
  const [lost, left] = [await issue(), await issue()];
  const before = await fetchCrl();
  await revoke(lost, 'lost');
  await revoke(left, 'resigned');
  const after = await fetchCrl();
  const [keyCompromise, affiliationChanged] = [1, 3];
  expect(Object.fromEntries(after.entries)).toEqual({
    [lost.serial]: keyCompromise,
    [left.serial]: affiliationChanged,
  });
  expect(after.number).toBeGreaterThan(before.number);
  expect([before.entries, (await fetchCrl(1)).entries]).toEqual([[], []]);
});

test('each CA’s CRL is signed again at half its lifetime, with no reader, and a gauge tells its age', async () => {
  const crls = service.get(CrlsService);
  await revoke(await issue(), 'lost');
  expect(await crls.ages()).toEqual([]);

  for (const [days, seconds] of [
    [0, 0],
    [0.25, 21_600],
    [0.25, 0],
  ]) {
    service.now = addDays(service.now, days);
    await crls.republish();
    expect(await crls.ages()).toEqual([2, 1].map((issuer) => ({ issuer, value: seconds })));
  }
});
