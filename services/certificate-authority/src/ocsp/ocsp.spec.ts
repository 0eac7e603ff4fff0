import { expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import forge from 'node-forge';
import { hash } from 'node:crypto';
import { useAuthority } from '../authority.fixture';
import { Authority } from '../keys/authority';

const { asn1 } = forge;
const { service, issue, revoke } = useAuthority();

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

test('a CA knows no serial that it did not issue, not even another of our CAs’', async () => {
  expect([await statusOf({ serial: '4A01' }), await statusOf(await issue(), 1)]).toEqual([
    'unknown',
    'unknown',
  ]);
});
