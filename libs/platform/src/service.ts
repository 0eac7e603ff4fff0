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
import { Passes } from './calls/passes';
import { Peers } from './calls/peers';
import { ProblemFilter } from './calls/problems';
import { Context, type ServiceSettings } from './context';
import { Store } from './database/store';
import type { Stoppable } from './temporal/connection';
import { correlationIdOf } from './watching/correlation';
import { Vitals } from './watching/vitals';

export interface ServiceDefinition {
  name: ServiceName;
  entities: (new () => object)[];
  providers: Provider[];
  /** The gateway brings its own server. Every other service answers signed calls from its peers. */
  server?: FastifyAdapter;
}

export interface RunningService extends Stoppable {
  /** Runs one of the service's operations directly, to found an installation. */
  perform<T extends Activity | Lookup>(operation: T, input: Arguments<T>): Promise<Output<T>>;
}

@Module({ imports: [DiscoveryModule], providers: [Operations, Passes, Peers, Background, Vitals] })
class ServiceModule {}

/** Starts a service as a Nest application of its own. Its schema must be up to date. */
export async function startService(
  definition: ServiceDefinition,
  settings: ServiceSettings,
): Promise<RunningService> {
  const context = new Context(definition.name, settings);
  const store = await Store.open(context, definition.entities);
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
    new FastifyAdapter({
      bodyLimit: 2 * api.uploadAttachment.bodyLimit,
      forceCloseConnections: true,
      genReqId: correlationIdOf,
      ...(settings.tls && { https: settings.tls }),
    });
  const app = await NestFactory.create<NestFastifyApplication>(module, server, {
    abortOnError: false,
    bodyParser: false,
  });
  app.useGlobalFilters(new ProblemFilter(context.log));
  try {
    await app.listen(settings.listen);
    settings.neighbours.set(definition.name, app.get(Operations));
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
