import { describe, expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import { createServerCertificate } from '@nross/pki';
import { addDays } from '@nross/policy';
import { refused } from '@nross/testing';
import forge from 'node-forge';
import { hash, X509Certificate } from 'node:crypto';
import { founded, newGeneration, newSigner, useAuthority } from './authority.fixture';
import { CrlsService } from './crls/crls.service';
import { Authority } from './keys/authority';
import { KeysService } from './keys/keys.service';

// What the CA publishes to anyone. It is one file because each costs a loading of Nest and TypeORM.

const { asn1 } = forge;

describe('the CA’s own certificates', () => {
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
});

describe('CRLs', () => {
  const { service, issue, revoke } = useAuthority({ each: true });
  const hexOf = ({ value }) => Buffer.from(value, 'latin1').toString('hex').toUpperCase();

  /** The fields of RFC 5280 5.1. */
  async function fetchCrl(number = undefined) {
    const { base64 } = await service.perform(lookups.getCrl, { number });
    const [, , , from, until, ...rest] = asn1.fromDer(atob(base64), { decodeBitStrings: false }).value[0]
      .value;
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
});

describe('OCSP', () => {
  const { service, issue, revoke, certificateOf } = useAuthority();

  const decode = (bytes) => asn1.fromDer(bytes, { decodeBitStrings: false });
  const encode = (value) => asn1.toDer(value).getBytes();
  const of = (type, value) => asn1.create(asn1.Class.UNIVERSAL, asn1.Type[type], Array.isArray(value), value);
  const sequence = (...fields) => of('SEQUENCE', fields);
  const sha1 = (bytes) => of('OCTETSTRING', hash('sha1', Buffer.from(bytes, 'latin1'), 'latin1'));

  /** Asks one of our CAs about a serial, as RFC 6960 4.1.1 has it, and reads the answer by 4.2.1. */
  async function statusOf({ serial }, number = 2) {
    const { raw } = service.get(Authority).numbered(number).certificate;
    const [subject, keyInfo] = decode(raw.toString('latin1')).value[0].value.slice(5);
    const certificateId = sequence(
      sequence(of('OID', asn1.oidToDer(forge.pki.oids.sha1).getBytes()), of('NULL', '')),
      sha1(encode(subject)),
      sha1(keyInfo.value[1].value.slice(1)),
      of('INTEGER', forge.util.hexToBytes(serial)),
    );
    const request = sequence(sequence(sequence(sequence(certificateId))));
    const { base64 } = await service.perform(lookups.answerOcsp, { base64: btoa(encode(request)) });
    const basic = decode(decode(atob(base64)).value[1].value[0].value[1].value);
    const [, status] = basic.value[0].value[2].value[0].value;
    const name = ['good', 'revoked', 'unknown'][status.type];
    return name === 'revoked' ? `revoked, reason ${status.value[1].value[0].value.charCodeAt(0)}` : name;
  }

  test('B.4.5.2.5 OCSP tells of a revocation in its very next answer, with the reason', async () => {
    const [kept, lost] = [await issue(), await issue()];
    expect(await statusOf(lost)).toBe('good');
    await revoke(lost, 'lost');
    expect(await Promise.all([statusOf(kept), statusOf(lost)])).toEqual(['good', 'revoked, reason 1']);
  });

  async function register(issuer, days = 396) {
    const certificate = await createServerCertificate(issuer, {
      ...{ hosts: ['access.example'], publicKey: (await newSigner()).publicKey, urls: issuer.urls },
      validity: { notBefore: founded, notAfter: addDays(founded, days) },
    });
    await service.perform(lookups.registerGatewayCertificate, { pem: certificate + issuer.chain[0] });
    return { serial: certificate.serialNumber };
  }

  test('every replica’s certificate is good, one from before a rollover too, and only at the CA that signed it', async () => {
    const [current, earlier] = service.get(Authority).generations;
    const [old, one, other] = [await register(earlier), await register(current), await register(current)];
    expect(await Promise.all([statusOf(old, 1), statusOf(one), statusOf(other), statusOf(old)])).toEqual([
      ...['good', 'good', 'good'],
      'unknown',
    ]);
  });

  test('a gateway cannot have another CA’s certificate called good, nor a user’s that is revoked', async () => {
    expect(await statusOf(await register(await newGeneration(2)))).toBe('unknown');
    const lost = await issue();
    await revoke(lost, 'lost');
    await service.perform(lookups.registerGatewayCertificate, { pem: (await certificateOf(lost)).pem });
    expect(await statusOf(lost)).toBe('revoked, reason 1');
  });

  test('a CA knows no serial that it did not issue, not even another of our CAs’', async () => {
    expect([await statusOf({ serial: '4A01' }), await statusOf(await issue(), 1)]).toEqual([
      'unknown',
      'unknown',
    ]);
  });
});
