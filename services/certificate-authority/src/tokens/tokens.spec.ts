import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bankId, holderOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { newHolder, officer, useAuthority } from '../authority.fixture';

const { service, stock, issue, handOver, revoke, tokenOf } = useAuthority();
const writeOff = (serial, status) =>
  service.call(api.writeOffToken, { serial, status, note: 'Found at the count.' }, officer);

async function held(holder = newHolder()) {
  const issued = await issue({ holder });
  await handOver(issued);
  return issued;
}

test('B.4.4.2 the registry tells who holds a token, with which certificate, and how it got there', async () => {
  const ana = newHolder();
  const { serial, tokenSerial } = await held(ana);
  expect(await tokenOf(tokenSerial)).toMatchObject({
    status: 'held',
    holderId: ana.userId,
    participantId: bankId,
    certificateSerial: serial,
    custody: [
      { status: 'in-stock', actor: { username: officer.username } },
      { status: 'personalised', note: expect.stringContaining('Ana Lacsamana') },
      { status: 'held', note: expect.stringContaining('Ana Lacsamana'), requestId: expect.any(String) },
    ],
  });
});

test('B.4.4.2 only a token in the registry is issued, and never one that is written off', async () => {
  const issueOn = (tokenSerial) => refused(issue({ tokenSerial }));
  expect(await issueOn('SW-UNKNOWN')).toBe('token-unavailable B.4.4.2');

  for (const status of ['lost', 'damaged', 'retired']) {
    const serial = await stock();
    await writeOff(serial, status);
    expect((await tokenOf(serial)).custody.at(-1).status).toBe(status);
    expect(await issueOn(serial)).toBe('token-unavailable B.4.4.2');
  }
  expect(await refused(writeOff((await held()).tokenSerial, 'retired'))).toBe('token-unavailable B.4.3.2');
});

test('B.4.3.4 a token passes to a colleague only after its certificate is revoked, and to no outsider', async () => {
  const { serial, tokenSerial } = await held();
  const [colleague, outsider] = [newHolder(), newHolder({ participantId: randomUUID() })];
  expect(await refused(issue({ holder: colleague, tokenSerial }))).toBe('token-unavailable B.4.3.2');

  await revoke({ serial }, 'resigned');
  expect(await refused(issue({ holder: outsider, tokenSerial }))).toBe('token-unavailable B.4.3.4');

  await issue({ holder: colleague, tokenSerial });
  const { holderId, custody } = await tokenOf(tokenSerial);
  expect(holderId).toBe(colleague.userId);
  expect(custody.slice(-2)).toMatchObject([{ status: 'spare' }, { note: expect.stringContaining('reused') }]);
});

test.each(['lost', 'damaged'])(
  'B.4.6.2.1 a token that is %s goes out of use with its certificate',
  async (ground) => {
    const issued = await held();
    await revoke(issued, ground);
    expect(await tokenOf(issued.tokenSerial)).toMatchObject({ status: ground, certificateSerial: null });
  },
);

test('B.4.6.1.2 an uncollected token goes back into stock, and its next participant learns nothing of the last', async () => {
  const [admin, otherAdmin] = [
    holderOf('participant-admin'),
    holderOf('participant-admin', { participantId: randomUUID() }),
  ];
  const { serial, tokenSerial } = await issue();
  await revoke({ serial }, 'uncollected');
  expect(await tokenOf(tokenSerial)).toMatchObject({
    status: 'in-stock',
    participantId: null,
    holderId: null,
  });

  await issue({
    holder: newHolder({ givenName: 'Ben', participantId: otherAdmin.participantId }),
    tokenSerial,
  });
  expect((await tokenOf(tokenSerial, otherAdmin)).custody).toMatchObject([
    { note: 'personalised for Ben Lacsamana.' },
  ]);
  expect((await tokenOf(tokenSerial)).custody).toHaveLength(4);
  expect((await service.call(api.listTokens, {}, otherAdmin)).items).toMatchObject([{ serial: tokenSerial }]);
  expect(await refused(tokenOf(tokenSerial, admin))).toBe('not-found');
});
