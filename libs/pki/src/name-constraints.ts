import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import * as der from './der';
import { extension, readExtensions } from './extensions';
import { addressBytes, addressOf, generalName, IP_ADDRESS, normalHost } from './hosts';

const NAME_CONSTRAINTS = '2.5.29.30';

/** RFC 5280 4.2.1.10: these names and all below them, and exactly these addresses. */
export function nameConstraints(hosts: string[]): der.Value {
  const distinct = [...new Set(hosts.map(normalHost))];
  const names = distinct.filter((host) => !isIP(host));
  if (names.length === 0) throw new RangeError('Without a host name, a root would be good for every name.');
  const addresses = distinct.filter(isIP).map(addressBytes);
  const range = (address: Buffer, mask: number) =>
    der.tagged(IP_ADDRESS, Buffer.concat([address, Buffer.alloc(address.length, mask)]));
  const permitted = [...names.map(generalName), ...addresses.map((address) => range(address, 0xff))];
  // A kind of name that is not mentioned is not limited, and GnuTLS takes IPv4 and IPv6 for two kinds.
  const excluded = [4, 16]
    .filter((size) => !addresses.some(({ length }) => length === size))
    .map((size) => range(Buffer.alloc(size), 0));
  const subtrees = (tag: number, bases: der.Value[]) =>
    bases.length > 0
      ? der.tagged(
          tag,
          bases.map((base) => der.sequence(base)),
        )
      : undefined;
  return extension(NAME_CONSTRAINTS, der.sequence(subtrees(0, permitted), subtrees(1, excluded)), {
    critical: true,
  });
}

/** Reads back what `nameConstraints` wrote. Undefined for a certificate that has no limits. */
export function permittedHostsOf(certificate: X509Certificate): string[] | undefined {
  const [content] = der.fieldsOf(der.decode(certificate.raw));
  const stated = readExtensions(der.taggedOf(content, 3)).find(({ id }) => id === NAME_CONSTRAINTS);
  const subtrees = stated && der.implicitOf(der.fieldsOf(der.decode(stated.value)), 0);
  return subtrees?.map((subtree) => {
    const [base] = der.fieldsOf(subtree);
    const bytes = Buffer.from(base?.value as string, 'latin1');
    return (base?.type as number) === IP_ADDRESS
      ? addressOf(bytes.subarray(0, bytes.length / 2))
      : bytes.toString();
  });
}

export function isAmong(host: string, permitted: string[]): boolean {
  const normal = normalHost(host);
  return permitted.some((one) => normal === one || (!isIP(normal) && normal.endsWith(`.${one}`)));
}
