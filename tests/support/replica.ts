import { DataFolder } from '@nross/installation';
import { partConfigsOf, planOf, serversOf, startServicePart } from '@nross/installation/start';
import { Monitor } from '@nross/platform';

/** A second replica of one of a running sandbox's services, in this process, whose operations a test can call. */
export async function startReplica(data, service, port, log) {
  const plan = await planOf(new DataFolder(data));
  const configs = await partConfigsOf(plan, await serversOf(plan), () => []);
  const runtime = { now: () => new Date(), log, monitor: new Monitor(), neighbours: new Map() };
  return startServicePart(
    configs.find(({ part }) => part === service),
    { host: '127.0.0.1', port },
    runtime,
  );
}
