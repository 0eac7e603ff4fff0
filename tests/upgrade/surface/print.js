// Prints all that programs and operators can depend on, as one table. It runs in the root of what it describes.
import { migrations as audit } from '@nross/audit';
import { migrations as authority } from '@nross/certificate-authority';
import { migrations as identity } from '@nross/identity';
import { migrations as notifications } from '@nross/notifications';
import { refusalKinds } from '@nross/policy';
import { migrations as profiles } from '@nross/profiles';
import { migrations as requests } from '@nross/requests';
import * as product from '#product';
import { createHash } from 'node:crypto';
import { commands, scripts, variables } from './commands.js';
import { metrics, routesOutsideTheApi } from './servers.js';
import { gives, namedSchemas, takes } from './shapes.js';

const each = (table, describe) => Object.entries(table).map(([name, value]) => describe(value, name));

const routes = each(
  product.api,
  ({ route, name, creates, permission, idempotent, bodyLimit, input, output }) => [
    `route ${route.replace(' ', ` ${product.apiPrefix}`)}`,
    {
      operationId: name,
      status: creates ? 201 : 200,
      permission,
      idempotent: idempotent || undefined,
      bodyLimit,
      ...takes(input),
      ...(output === product.file ? { answers: 'a file' } : gives(output)),
    },
  ],
);

async function migrations() {
  const schemas = {
    platform: product.platformMigrations,
    audit,
    authority,
    identity,
    notifications,
    profiles,
    requests,
  };
  const digests = [];
  for (const [schema, list] of Object.entries(schemas)) {
    for (const step of list.map((Step) => new Step())) {
      const hash = createHash('sha256');
      await step.up({ query: (sql) => hash.update(sql) });
      digests.push([`migration ${schema}: ${step.name}`, { sha256: hash.digest('hex') }]);
    }
  }
  return digests;
}

const surface = [
  ...routes,
  ['cookie', { name: product.sessionCookie }],
  ...(await routesOutsideTheApi()),
  ...each(product.workstationApi, ({ input, output }, name) => [
    `workstation call ${name}`,
    { ...takes(input), ...gives(output) },
  ]),
  ['problem', gives(product.problem)],
  ...each(refusalKinds, ({ status }, code) => [`refusal ${code}`, { status }]),
  ['event envelope', gives(product.cloudEvent)],
  ...each(product.eventDetails, (details, name) => [`event ${product.eventType(name)}`, gives(details)]),
  ['settings.json', { ...takes(product.settingsFile), defaults: product.settingsFile.parse({}) }],
  ['config of a part', takes(product.partConfig)],
  ['migrate.json', takes(product.migrationConfig)],
  ...variables(),
  ...(await commands()),
  ...scripts(),
  ...metrics(),
  ...each(product.workflows, (_, name) => [`workflow ${name}`, { taskQueue: product.workflowQueue }]),
  ...each(product.activities, ({ service }, name) => [`activity ${name}`, { taskQueue: service }]),
  ...each(product.messages, (name) => [`update or signal ${name}`, {}]),
  ...(await migrations()),
];
console.log(JSON.stringify({ ...Object.fromEntries(surface), ...namedSchemas }));
