import type { KeyObject } from 'node:crypto';
import * as der from './der';
import { generalName } from './hosts';
import { keyHash } from './keys';

export interface StatusUrls {
  caIssuers: string;
  crl: string;
  /** Left out of a certificate that the responder will not know. */
  ocsp?: string | undefined;
}

export const SUBJECT_KEY_IDENTIFIER = '2.5.29.14';

const KEY_USAGES = { digitalSignature: 0x80, nonRepudiation: 0x40, keyCertSign: 0x04, cRLSign: 0x02 };
const PURPOSES = {
  serverAuth: '1.3.6.1.5.5.7.3.1',
  clientAuth: '1.3.6.1.5.5.7.3.2',
  documentSigning: '1.3.6.1.5.5.7.3.36',
};

export function extension(id: string, value: der.Value, { critical = false } = {}): der.Value {
  return der.sequence(der.oid(id), critical ? der.yes() : undefined, der.octets(der.encode(value)));
}

export function readExtensions(list: der.Value | undefined) {
  return (list ? der.fieldsOf(list) : []).map((entry) => {
    const fields = der.fieldsOf(entry);
    return {
      id: der.oidOf(fields[0]),
      critical: fields.length > 2 && der.bytesOf(fields[1], 'BOOLEAN').some(Boolean),
      value: der.bytesOf(fields.at(-1), 'OCTETSTRING'),
    };
  });
}

export function basicConstraints(authority?: { authoritiesBelow?: number }): der.Value {
  const depth = authority?.authoritiesBelow;
  const value = der.sequence(authority && der.yes(), depth === undefined ? undefined : der.integer(depth));
  return extension('2.5.29.19', value, { critical: true });
}

export function keyUsage(...usages: (keyof typeof KEY_USAGES)[]): der.Value {
  const mask = usages.reduce((sum, usage) => sum | KEY_USAGES[usage], 0);
  // DER counts the trailing zero bits as unused.
  return extension('2.5.29.15', der.bits(Buffer.of(mask), Math.log2(mask & -mask)), { critical: true });
}

export function extendedKeyUsage(...purposes: (keyof typeof PURPOSES)[]): der.Value {
  return extension('2.5.29.37', der.sequenceOf(purposes.map((purpose) => der.oid(PURPOSES[purpose]))));
}

export function subjectKeyIdentifier(publicKey: KeyObject): der.Value {
  return extension(SUBJECT_KEY_IDENTIFIER, der.octets(keyHash(publicKey)));
}

export function statusPointers({ caIssuers, crl, ocsp }: StatusUrls): der.Value[] {
  const uri = (url: string) => der.tagged(6, Buffer.from(new URL(url).href));
  const access = (method: string, url: string) => der.sequence(der.oid(method), uri(url));
  return [
    extension('2.5.29.31', der.sequence(der.sequence(der.tagged(0, [der.tagged(0, [uri(crl)])])))),
    extension(
      '1.3.6.1.5.5.7.1.1',
      der.sequence(
        ocsp ? access('1.3.6.1.5.5.7.48.1', ocsp) : undefined,
        access('1.3.6.1.5.5.7.48.2', caIssuers),
      ),
    ),
  ];
}

export function hostNames(hosts: string[]): der.Value {
  return extension('2.5.29.17', der.sequenceOf([...new Set(hosts)].map(generalName)));
}
