import { serviceNames } from '@nross/contracts';
import { listParked, resendEvents, revisitParked } from '@nross/platform';
import { askForRestart, listStuck } from '@nross/requests';
import { DataFolder } from '../folder/data-folder';
import { planOf } from '../plan/plan';
import { type Servers, serversOf, unusable } from '../plan/servers';
import { StartupError } from '@nross/local-servers';

const digestShown = 12;
const noDatabase = unusable('PostgreSQL');

/** A parked event is whatever reached the broker, and must not be able to drive a terminal. */
const printable = (text: string, most: number) => text.replace(/[\p{C}\s]+/gu, ' ').slice(0, most);

/** An operator's remedies. Each leaves a wish in a service's database, and the service carries it out. */
export class Repairs {
  constructor(private readonly servers: Servers) {}

  static async of(data: string): Promise<Repairs> {
    return new Repairs(await serversOf(await planOf(new DataFolder(data))));
  }

  async list(): Promise<void> {
    const stuck = await listStuck(this.servers.database('requests')).catch(noDatabase);
    const lines = [
      ...stuck.map(
        ({ reference, kind, about, since }) =>
          `${reference}  ${kind} for ${about}, unmoved since ${since.toISOString()}`,
      ),
      ...(await this.parked()).map(
        ({ digest, service, parkedAt, cause, value }) =>
          `${digest.slice(0, digestShown)}  parked by ${service} at ${parkedAt.toISOString()}\n  ${printable(cause, 200)}\n  ${printable(value.toString(), 400)}`,
      ),
    ];
    console.log(lines.length > 0 ? lines.join('\n') : 'No request is stuck, and no event is parked.');
  }

  async retry(id: string): Promise<void> {
    if (!/^CR-/i.test(id)) return this.revisit(id, 'retry');
    if (!(await askForRestart(this.servers.database('requests'), id.toUpperCase()).catch(noDatabase)))
      throw new StartupError(`No request ${id} is open: see "nross stuck".`);
    console.log('Its workflow starts again within seconds, and goes on from the last decision.');
  }

  async revisit(start: string, wish: 'retry' | 'dismiss'): Promise<void> {
    const events = (await this.parked()).filter(
      ({ digest }) => start.length >= digestShown && digest.startsWith(start),
    );
    if (events.length === 0) throw new StartupError(`No event ${start} is parked: see "nross stuck".`);
    for (const { service, digest } of events)
      await revisitParked(this.servers.database(service), digest, wish);
    console.log(
      `It will be ${wish === 'retry' ? 'retried' : 'dismissed'} within seconds, by: ${events.map(({ service }) => service).join(', ')}.`,
    );
  }

  async resend(since?: Date): Promise<void> {
    let count = 0;
    for (const service of serviceNames)
      count += await resendEvents(this.servers.database(service), since).catch(noDatabase);
    console.log(`${count} events will be sent again. Those that were handled before have no second effect.`);
  }

  private async parked() {
    const lists = serviceNames.map(async (service) =>
      (await listParked(this.servers.database(service))).map((event) => ({ ...event, service })),
    );
    return (await Promise.all(lists).catch(noDatabase)).flat();
  }
}
