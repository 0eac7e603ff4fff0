import { beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { createSigningRequest, signMessage } from '@nross/pki';
import { addDays } from '@nross/policy';
import { bankId, refusalOf } from '@nross/testing';
import { hash, X509Certificate } from 'node:crypto';
import { founded, newGeneration, newHolder, newSigner, officer, useAuthority } from '../authority.fixture';

const message = Buffer.from('A bid for 91-day bills.');
let holder, issued, signature, admission, participant, certificateUsed;

const findUser = () => ({
  user: {
    ...{ ...holder, id: holder.userId, email: 'ana@bank.example', roles: ['user'], status: 'active' },
    ...{ clearedOn: '2027-01-04', agreementAcceptedAt: null, password: { state: 'none', expiresAt: null } },
    certificate: admission,
  },
  passwordKnownTo: null,
  tokenPasswordKnownTo: null,
  certificateUsed,
});
const { service, issue, revoke } = useAuthority({ peers: { findUser, findParticipant: () => participant } });

const verify = (text = message, signed = signature) =>
  service.call(
    api.verifySignature,
    { message: text.toString('base64'), signature: signed.toString('base64') },
    officer,
  );

beforeEach(async () => {
  const signer = await newSigner();
  [holder, service.now] = [newHolder(), founded];
  issued = await issue({ holder, csr: await createSigningRequest(signer), validDays: 10 });
  signature = await signMessage(message, signer, [new X509Certificate(issued.certificate)], founded);
  [admission, certificateUsed] = [{ ...issued, state: 'active' }, true];
  participant = {
    ...{
      id: bankId,
      name: holder.participantName,
      shortName: 'bpq',
      investorType: 'dealer',
      status: 'active',
    },
    ...{ representatives: [], workstations: [], continuity: [], createdAt: founded.toISOString() },
  };
});

test('B.4.2 a good signature names its signer, and the event holds only the message’s hash', async () => {
  const { serial } = issued;
  expect(await verify()).toEqual({
    signer: { name: 'Ana Lacsamana', username: holder.username, participantName: 'Bangko Parañaque', serial },
    good: true,
    problem: null,
  });
  const { actor, details } = (await service.published('signature.verified')).at(-1);
  expect([actor.id, details]).toEqual([officer.id, { serial, good: true, sha256: hash('sha256', message) }]);
});

test.each([
  ['the certificate is revoked', 'token-revoked', () => revoke(issued, 'lost')],
  ['the certificate has expired', 'token-expired', () => (service.now = addDays(founded, 10))],
  ['the token is reported lost', 'token-blocked', () => (admission.state = 'blocked')],
  ['its user is admitted with another certificate', 'token-revoked', () => (admission.serial = '4A01')],
  ['the participant is suspended', 'participant-disabled', () => (participant.status = 'suspended')],
])('B.4.2 a signature is no longer good once %s', async (_, code, change) => {
  await change();
  expect(await verify()).toMatchObject({ signer: { serial: issued.serial }, good: false, problem: { code } });
});

test('B.4.2 a signature is not good until its holder has logged in with that certificate', async () => {
  certificateUsed = false;
  expect(await verify()).toMatchObject({ good: false, problem: { code: 'token-not-used', clause: 'B.4.2' } });
});

test('B.4.2 a signature of another message, or by a certificate that is not in the registry, is refused', async () => {
  const { signer, certificate } = await newGeneration(9);
  const foreign = await signMessage(message, signer, [certificate], founded);
  expect([
    await refusalOf(verify(Buffer.from('Another bid.'))),
    await refusalOf(verify(message, foreign)),
  ]).toMatchObject([
    { code: 'signature-refused', detail: expect.stringContaining('does not match') },
    { code: 'signature-refused', detail: expect.stringContaining('not in BTr’s registry') },
  ]);
});
