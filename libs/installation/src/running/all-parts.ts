import type { Activity, Arguments, Lookup, Output } from '@nross/contracts';
import { loopback } from '@nross/machine';
import { namespaceIdOf } from '@nross/platform';
import { found } from '@nross/policy';
import { migrationConfigOf, partConfigsOf } from '../parts/configure';
import { migrateAll } from '../parts/schemas';
import { type Runtime, startServicePart, startWorkerPart } from '../parts/start-part';
import type { Plan } from '../plan/plan';
import { serversOf, unusable } from '../plan/servers';
import type { Shutdown } from '../shutdown';

/** Runs an operation on the service that owns it, with no workflow and no login. */
export type Perform = <T extends Activity | Lookup>(operation: T, input: Arguments<T>) => Promise<Output<T>>;

/** Migrates, and starts every part in this process. Each still has its own keys and database role. */
export async function startAllParts(plan: Plan, runtime: Runtime, shutdown: Shutdown): Promise<Perform> {
  const { record, settings, ports } = plan;
  const servers = await serversOf(plan);
  const configs = await partConfigsOf(plan, servers, (name) => [`http://${loopback}:${ports[name]}`]);
  await namespaceIdOf(servers.temporal).catch(unusable('Temporal'));
  await migrateAll(migrationConfigOf(plan, servers));

  const outerHost = record.kind === 'sandbox' ? loopback : settings.gateway.listen;
  const all = configs.filter((config) => config.part !== 'worker');
  const start = (host: string) => (config: (typeof all)[number]) =>
    startServicePart(config, { host, port: ports[config.part], pkiPort: ports.pki }, runtime);
  const services = all.filter(({ part }) => part !== 'gateway');
  const running = await shutdown.start(...services.map(start(loopback)));
  // Last, since it has questions for the CA as soon as it runs.
  await shutdown.start(...all.filter(({ part }) => part === 'gateway').map(start(outerHost)));
  const worker = found(
    configs.find((config) => config.part === 'worker'),
    'worker',
  );
  await shutdown.start(startWorkerPart(worker, runtime));
  await shutdown.start(runtime.monitor.listen({ host: loopback, port: ports.monitor }));
  return (operation, input) =>
    found(running[services.findIndex(({ part }) => part === operation.service)], 'service').perform(
      operation,
      input,
    );
}
