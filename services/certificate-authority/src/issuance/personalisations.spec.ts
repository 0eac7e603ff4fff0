import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { refused } from '@nross/testing';
import { newSigningRequest, officer, useAuthority } from '../authority.fixture';

const { service, issue, handOver, revoke, tokenOf } = useAuthority();
const unfinished = async () =>
  (await service.call(api.listPersonalisations, {}, officer)).items.map(({ serial }) => serial);
const finish = ({ serial }) => service.call(api.finishPersonalisation, { serial }, officer);

async function begin() {
  const csr = await newSigningRequest();
  await Promise.all([1, 2].map(() => service.call(api.beginPersonalisation, { csr }, officer)));
  return csr;
}

test('B.4.5.1.2.2 a personalisation is unfinished from its issue until an officer finishes it, which is recorded once', async () => {
  const csr = await begin();
  expect(await unfinished()).toEqual([]);
  const issued = await issue({ csr });
  expect(await unfinished()).toEqual([issued.serial]);

  await Promise.all([finish(issued), finish(issued)]);
  expect(await unfinished()).toEqual([]);
  const { status, custody } = await tokenOf(issued.tokenSerial);
  expect(status).toBe('personalised');
  expect(custody.filter(({ note }) => note.includes('written down'))).toMatchObject([
    { actor: { username: officer.username } },
  ]);
});

test('a client that begins none is held to none, and a hand-over or a revocation ends one', async () => {
  await issue();
  await handOver(await issue({ csr: await begin() }));
  await revoke(await issue({ csr: await begin() }), 'damaged');
  expect(await unfinished()).toEqual([]);
});

test('what is no signing request, or no certificate of ours, is refused', async () => {
  expect(await refused(service.call(api.beginPersonalisation, { csr: 'Not one.' }, officer))).toBe(
    'csr-refused B.4.5.1.2.2',
  );
  expect(await refused(finish({ serial: '4A01' }))).toBe('not-found');
});
