import { serviceNames, type ServiceName } from '@nross/contracts';

export { defaultPort } from '@nross/machine';

/** An installation's ports count up from its first. */
export function portsFrom(first: number) {
  const behindGateway = serviceNames
    .filter((name) => name !== 'gateway')
    .map((name, index) => [name, first + 7 + index]);
  return {
    workstation: first,
    ...({ gateway: first + 1, ...Object.fromEntries(behindGateway) } as Record<ServiceName, number>),
    pki: first + 2,
    postgres: first + 3,
    temporal: first + 4,
    kafka: first + 5,
    kafkaController: first + 6,
    monitor: first + 13,
  };
}
export type Ports = ReturnType<typeof portsFrom>;
