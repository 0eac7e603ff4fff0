import type { X509Certificate } from 'node:crypto';
import type { PersonName } from '@nross/policy';
import * as der from './der';

export type Holder = PersonName & { username: string; organization: string };

const ATTRIBUTES = [
  ['organization', '2.5.4.10'],
  ['givenName', '2.5.4.42'],
  ['familyName', '2.5.4.4'],
  ['commonName', '2.5.4.3'],
] as const;

type NameParts = Partial<Record<(typeof ATTRIBUTES)[number][0], string>>;

/** RFC 5280 allows an organization or a common name 64 characters. */
export const fitName = (text: string) => Array.from(text.normalize('NFC')).slice(0, 64).join('').trim();

export function distinguishedName(parts: NameParts): der.Value {
  const attribute = (id: string, value: der.Value) => der.set(der.sequence(der.oid(id), value));
  return der.sequence(
    attribute('2.5.4.6', der.printable('PH')),
    ...ATTRIBUTES.map(([part, id]) => (parts[part] ? attribute(id, der.utf8(parts[part])) : undefined)),
  );
}

export function holderName({ givenName, middleName, familyName, username, organization }: Holder): der.Value {
  if (fitName(username) !== username) throw new RangeError(`"${username}" does not fit in a certificate.`);
  return distinguishedName({
    organization: fitName(organization),
    givenName: [givenName, middleName].filter(Boolean).join(' '),
    familyName,
    commonName: username,
  });
}

/** A certificate has one attribute for given and middle names, so both come back in `givenName`. */
export function holderOf(certificate: X509Certificate): Holder {
  // Unlike `certificate.subject`, this form does not escape commas and quotes.
  const subject: Partial<Record<'GN' | 'SN' | 'CN' | 'O', string | string[]>> =
    certificate.toLegacyObject().subject;
  const read = (attribute: keyof typeof subject) => [subject[attribute] ?? []].flat().join(' ');
  return { givenName: read('GN'), familyName: read('SN'), username: read('CN'), organization: read('O') };
}
