import {
  openService,
  Monitor,
  type RunningService,
  type ServiceDefinition,
  type ServiceSettings,
} from '@nross/platform';
import { openJsonLog } from '@nross/serving';
import { createPrivateKey } from 'node:crypto';
import { requireSchema } from '../parts/schemas';
import type { Plan } from '../plan/plan';
import type { Servers } from '../plan/servers';

/** Works with one service on its own database, whether or not the installation is running. It can reach no other. */
export async function withService<T>(
  definition: ServiceDefinition,
  { record, settings, secrets }: Plan,
  servers: Servers,
  work: (perform: RunningService['perform']) => Promise<T>,
): Promise<T> {
  const database = servers.database(definition.name);
  await requireSchema(definition.name, database, record.kind);
  const service = await openService(definition, {
    database,
    listen: { host: '', port: 0 },
    events: servers.events,
    temporal: { ...servers.temporal, payloadKey: Buffer.from(secrets.payloadKey, 'base64') },
    signingKey: createPrivateKey(secrets.signingKeys[definition.name]),
    peers: {} as ServiceSettings['peers'],
    neighbours: new Map(),
    monitor: new Monitor(),
    policy: settings.policy,
    now: () => new Date(),
    log: openJsonLog(undefined, 'warn'),
  });
  return work((operation, input) => service.perform(operation, input)).finally(() => service.stop());
}
