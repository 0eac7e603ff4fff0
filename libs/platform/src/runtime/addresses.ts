import { BlockList, isIPv6 } from 'node:net';

/** Whether a network address is one of these addresses, or within one of these CIDR ranges. */
export function includesAddress(ranges: readonly string[], address: string): boolean {
  const family = (ip: string) => (isIPv6(ip) ? 'ipv6' : 'ipv4');
  const list = new BlockList();
  for (const [network = '', prefix] of ranges.map((range) => range.split('/'))) {
    if (prefix) list.addSubnet(network, Number(prefix), family(network));
    else list.addAddress(network, family(network));
  }
  return list.check(address, family(address));
}
