import { isIP, isIPv4, SocketAddress } from 'node:net';
import { domainToASCII } from 'node:url';
import * as der from './der';

export const [DNS_NAME, IP_ADDRESS] = [2, 7];

/** One spelling for each host name and address, so that they can be compared as text. */
export function normalHost(host: string): string {
  if (isIP(host)) return addressOf(addressBytes(host));
  const name = domainToASCII(host);
  if (!name || /[/?#\\]/.test(host)) throw new RangeError(`"${host}" is not a host name or an IP address.`);
  return name;
}

export function generalName(host: string): der.Value {
  return isIP(host)
    ? der.tagged(IP_ADDRESS, addressBytes(host))
    : der.tagged(DNS_NAME, Buffer.from(normalHost(host)));
}

export function addressBytes(address: string): Buffer {
  if (isIPv4(address)) return Buffer.from(address.split('.').map(Number));
  // The URL parser rewrites a dotted IPv4 tail as two groups.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [head = '', tail = ''] = halves.map((half) =>
    half.replace(/(\w+):?/g, (_, group: string) => group.padStart(4, '0')),
  );
  return Buffer.from(head + tail.padStart(32 - head.length, '0'), 'hex');
}

export function addressOf(bytes: Buffer): string {
  if (bytes.length === 4) return bytes.join('.');
  const address = bytes.toString('hex').replace(/.{4}(?=.)/g, '$&:');
  return new SocketAddress({ address, family: 'ipv6' }).address;
}
