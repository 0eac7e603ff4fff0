import { lookups, serviceNames } from '@nross/contracts';
import { identity } from '@nross/identity';
import { StartupError } from '@nross/machine';
import { listParked, resendEvents, revisitParked } from '@nross/platform';
import { askForRestart, listStranded, listStuck } from '@nross/requests';
import { DataFolder } from '../folder/data-folder';
import { planOf } from '../plan/plan';
import { type Servers, serversOf, unusable } from '../plan/servers';
import { withService } from '../running/one-service';

const digestShown = 12;
const noDatabase = unusable('PostgreSQL');

/** An operator's remedies. Each leaves a wish in a service's database, and the service carries it out. */
export class Repairs {
  constructor(private readonly servers: Servers) {}

  static async of(data: string): Promise<Repairs> {
    return new Repairs(await serversOf(await planOf(new DataFolder(data))));
  }

  stuck() {
    return listStuck(this.servers.database('requests')).catch(noDatabase);
  }

  stranded() {
    return listStranded(this.servers.database('requests')).catch(noDatabase);
  }

  async restart(reference: string): Promise<void> {
    if (!(await askForRestart(this.servers.database('requests'), reference.toUpperCase()).catch(noDatabase)))
      throw new StartupError(`No request ${reference} is open: see "nross stuck".`);
  }

  /** Returns the services that had parked the event. */
  async revisit(start: string, wish: 'retry' | 'dismiss'): Promise<string[]> {
    const events = (await this.parked()).filter(
      ({ digest }) => start.length >= digestShown && digest.startsWith(start),
    );
    if (events.length === 0) throw new StartupError(`No event ${start} is parked: see "nross stuck".`);
    for (const { service, digest } of events)
      await revisitParked(this.servers.database(service), digest, wish);
    return events.map(({ service }) => service);
  }

  /** Returns how many events will be sent again. */
  async resend(since?: Date): Promise<number> {
    let count = 0;
    for (const service of serviceNames)
      count += await resendEvents(this.servers.database(service), since).catch(noDatabase);
    return count;
  }

  async parked() {
    const lists = serviceNames.map(async (service) =>
      (await listParked(this.servers.database(service))).map((event) => ({
        ...event,
        service,
        shortDigest: event.digest.slice(0, digestShown),
      })),
    );
    return (await Promise.all(lists).catch(noDatabase)).flat();
  }
}

/** BTr's roles that nobody can take a step in, as warnings. No request need be open for that to matter. */
export async function vacantRoles(data: string): Promise<string[]> {
  const plan = await planOf(new DataFolder(data));
  const { roles } = await withService(identity, plan, await serversOf(plan), (perform) =>
    perform(lookups.findReadiness, {}),
  );
  return roles.flatMap(({ able, warning }) => (able === 0 && warning ? warning : []));
}
