import { backUp, Repairs, restore, vacantRoles } from '@nross/installation/upkeep';
import type { PlaceOptions } from './options';

/** A parked event is whatever reached the broker, and must not be able to drive a terminal. */
const printable = (text: string, most: number) => text.replace(/[\p{C}\s]+/gu, ' ').slice(0, most);

const resending = (count: number) =>
  `${count} events will be sent again. Those that were handled before have no second effect.`;

export async function makeBackup(file: string, { data }: PlaceOptions): Promise<void> {
  await backUp(data, file, console.log);
  console.log(`The backup is in ${file}. It holds the installation’s keys, so keep it as you keep them.`);
}

export async function restoreBackup(file: string, options: PlaceOptions): Promise<void> {
  const { madeAt, resent } = await restore(file, options, console.log);
  if (resent !== undefined) console.log(resending(resent));
  console.log(`${options.data} is as it was at ${madeAt}. Revocations made since then must be made again.`);
}

export async function listStuck({ data }: PlaceOptions): Promise<void> {
  const repairs = await Repairs.of(data);
  const lines = [
    ...(await repairs.stuck()).map(
      ({ reference, kind, about, since }) =>
        `${reference}  ${kind} for ${about}, unmoved since ${since.toISOString()}`,
    ),
    ...(await repairs.stranded()).map(
      ({ reference, kind, about, since, cause }) =>
        `${reference}  ${kind} for ${about}, stranded since ${since.toISOString()}\n  ${cause}`,
    ),
    ...(await repairs.parked()).map(
      ({ shortDigest, service, parkedAt, cause, value }) =>
        `${shortDigest}  parked by ${service} at ${parkedAt.toISOString()}\n  ${printable(cause, 200)}\n  ${printable(value.toString(), 400)}`,
    ),
    ...(await vacantRoles(data)),
  ];
  console.log(lines.length > 0 ? lines.join('\n') : 'No request is stuck, and no event is parked.');
}

export async function retry(id: string, options: PlaceOptions): Promise<void> {
  if (!/^CR-/i.test(id)) return revisit(id, 'retry', options);
  await (await Repairs.of(options.data)).restart(id);
  console.log('Its workflow starts again within seconds, and goes on from the last decision.');
}

export async function revisit(
  digest: string,
  wish: 'retry' | 'dismiss',
  { data }: PlaceOptions,
): Promise<void> {
  const services = await (await Repairs.of(data)).revisit(digest, wish);
  console.log(
    `It will be ${wish === 'retry' ? 'retried' : 'dismissed'} within seconds, by: ${services.join(', ')}.`,
  );
}

export async function resend({ data, since }: PlaceOptions & { since?: Date }): Promise<void> {
  console.log(resending(await (await Repairs.of(data)).resend(since)));
}
