import { expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { createUserCertificate, keyFingerprintOf, randomSerial } from '@nross/pki';
import { addDays } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { founded, newGeneration, newHolder, newSigner, useAuthority } from '../authority.fixture';

const { service, stock, issue, tokenOf, certificateOf } = useAuthority();
const adopt = (...tokens) => service.perform(activities.adoptTokens, { tokens });
const model = 'Made-up 72K';

/** A token with a certificate of the earlier system's CA. */
async function earlierToken(tokenSerial) {
  const [earlier, holder, serial] = [await newGeneration(0), newHolder(), randomSerial()];
  const { publicKey } = await newSigner();
  const pem = await createUserCertificate(earlier, {
    ...{ serial, publicKey, holder: { ...holder, organization: holder.participantName } },
    ...{ validity: { notBefore: founded, notAfter: addDays(founded, 20) }, urls: earlier.urls },
  });
  const certificate = { pem: String(pem), issuer: earlier.chain[0] };
  return {
    token: { holder, tokenSerial, model, certificate },
    serial,
    keyFingerprint: keyFingerprintOf(publicKey),
  };
}

test('B.4.4.2 a token of the earlier system is held, and its certificate is renewed like our own', async () => {
  const { token, serial } = await earlierToken('OLD-1');
  await adopt(token);
  expect(await tokenOf('OLD-1')).toMatchObject({
    model,
    status: 'held',
    holderId: token.holder.userId,
    certificateSerial: serial,
  });
  expect(await certificateOf({ serial })).toMatchObject({
    status: 'valid',
    chain: [token.certificate.issuer],
  });

  await issue({ holder: token.holder, tokenSerial: 'OLD-1', renews: serial });
  expect((await certificateOf({ serial })).ground).toBe('renewed');
});

test('the CAs to name to browsers are each of ours and the earlier system’s, once, and no root', async () => {
  const namesOf = async () =>
    (await service.perform(lookups.listIssuers, {})).map(
      (pem) => new X509Certificate(pem).subject.split('CN=')[1],
    );
  await issue();
  const before = await namesOf();
  expect(before.filter((name) => name !== 'Issuing CA 0')).toEqual(['Issuing CA 2', 'Issuing CA 1']);
  await adopt((await earlierToken('OLD-9')).token);
  expect((await namesOf()).sort()).toEqual([...before, 'Issuing CA 0'].sort());
});

test('a username with a dot, from the earlier system, gets a host name that the root permits', async () => {
  const hostOf = async (username) =>
    new X509Certificate((await certificateOf(await issue({ holder: newHolder({ username }) }))).pem)
      .subjectAltName;
  expect([await hostOf('ana.cruz'), await hostOf('anacruz')]).toEqual(['DNS:user.nross.internal', undefined]);
});

test('a move that is run again skips what it took over, and a token with no certificate becomes a spare', async () => {
  const { token } = await earlierToken('OLD-2');
  const blank = { holder: newHolder(), tokenSerial: await stock(), model, certificate: null };
  await adopt(token);
  await adopt(token, blank);
  expect((await tokenOf('OLD-2')).custody).toMatchObject([{ status: 'in-stock' }, { status: 'held' }]);
  expect(await tokenOf(blank.tokenSerial)).toMatchObject({ status: 'spare', holderId: blank.holder.userId });
});

test('a survey finds tokens by serial, and certificates by serial or by key', async () => {
  const { token, serial, keyFingerprint } = await earlierToken('OLD-3');
  await adopt(token);
  const { userId } = token.holder;
  const survey = (some) =>
    service.perform(activities.surveyTokens, { tokenSerials: [], serials: [], keyFingerprints: [], ...some });
  expect(await survey({ tokenSerials: ['OLD-3', 'OLD-UNKNOWN'] })).toEqual({
    tokens: [{ serial: 'OLD-3', status: 'held', holderId: userId }],
    certificates: [],
  });
  for (const some of [{ serials: [serial] }, { keyFingerprints: [keyFingerprint] }])
    expect(await survey(some)).toEqual({ tokens: [], certificates: [{ serial, keyFingerprint, userId }] });
});
