import 'reflect-metadata';
import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { DiscoveryModule, NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import {
  api,
  type Activity,
  type Arguments,
  type Lookup,
  type Output,
  type ServiceName,
} from '@nross/contracts';
import { Background } from './background';
import { Operations } from './calls/operations';
import { OperationsController } from './calls/operations.controller';
import { Peers } from './calls/peers';
import { ProblemFilter } from './calls/problems';
import { Context, type ServiceSettings } from './context';
import { Store, type Schema } from './database/store';
import type { Stoppable } from './temporal/connection';

export interface ServiceDefinition extends Schema {
  name: ServiceName;
  providers: Provider[];
  /** The gateway brings its own server. Every other service answers signed calls from its peers. */
  server?: FastifyAdapter;
}

export interface RunningService extends Stoppable {
  /** Runs one of the service's operations directly, to found an installation. */
  perform<T extends Activity | Lookup>(operation: T, input: Arguments<T>): Promise<Output<T>>;
}

@Module({ imports: [DiscoveryModule], providers: [Operations, Peers, Background] })
class ServiceModule {}

/** Migrates a service's schema, and starts it as a Nest application of its own. */
export async function startService(
  definition: ServiceDefinition,
  settings: ServiceSettings,
): Promise<RunningService> {
  const context = new Context(definition.name, settings);
  const store = await Store.open(context, definition);
  const module: DynamicModule = {
    module: ServiceModule,
    controllers: definition.server ? [] : [OperationsController],
    providers: [
      { provide: Context, useValue: context },
      { provide: Store, useValue: store },
      ...definition.providers,
    ],
  };
  const server =
    definition.server ??
    new FastifyAdapter({ bodyLimit: 2 * api.uploadAttachment.bodyLimit, forceCloseConnections: true });
  const app = await NestFactory.create<NestFastifyApplication>(module, server, {
    abortOnError: false,
    bodyParser: false,
  });
  app.useGlobalFilters(new ProblemFilter(context.log));
  try {
    await app.listen(settings.listen);
    await app.get(Background).start();
  } catch (error) {
    await app.close();
    throw error;
  }
  return {
    perform: async (operation, input) => (await app.get(Operations).perform(operation, input)) as never,
    stop: () => app.close(),
  };
}
