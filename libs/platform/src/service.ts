import 'reflect-metadata';
import { Module, type DynamicModule, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import {
  api,
  type Activity,
  type Arguments,
  type Lookup,
  type Output,
  type ServiceName,
} from '@nross/contracts';
import { Operations } from './calls/operations';
import { OperationsController } from './calls/operations.controller';
import { ProblemFilter } from './calls/problems';
import { Context, type ServiceSettings } from './context/context';
import { EventsService } from './events/events.service';
import { SchedulerService } from './jobs/scheduler.service';
import { PlatformModule } from './platform.module';
import type { Stoppable } from './runtime/stoppable';
import { ActivitiesService } from './temporal/activities.service';
import { correlationIdOf } from './runtime/correlation';

export interface ServiceDefinition {
  name: ServiceName;
  /** Its root module, which imports its feature modules. */
  module: Type | DynamicModule;
  entities: Type[];
  /** The gateway brings its own server. Every other service answers signed calls from its peers. */
  server?: FastifyAdapter;
}

export interface RunningService extends Stoppable {
  /** Runs one of the service's operations directly, to found or recover an installation. */
  perform<T extends Activity | Lookup>(operation: T, input: Arguments<T>): Promise<Output<T>>;
}

@Module({})
class AppModule {}

/** A service's modules on top of the platform's. */
export function appModuleOf(
  { module, entities, server }: ServiceDefinition,
  context: Context,
): DynamicModule {
  return {
    module: AppModule,
    imports: [PlatformModule.forRoot(context, entities), module],
    controllers: server ? [] : [OperationsController],
  };
}

/** Starts a service as a Nest application of its own. Its schema must be up to date. */
export async function startService(
  definition: ServiceDefinition,
  settings: ServiceSettings,
): Promise<RunningService> {
  const context = new Context(definition.name, settings);
  const module = appModuleOf(definition, context);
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
    // Only now, so that a service that cannot listen has done nothing.
    app.get(EventsService).start();
    app.get(SchedulerService).start();
    await app.get(ActivitiesService).start();
  } catch (error) {
    await app.close();
    throw error;
  }
  return {
    perform: async (operation, input) => (await app.get(Operations).perform(operation, input)) as never,
    stop: () => app.close(),
  };
}

/**
 * Opens a service for an operator's command, beside any replica that is running. It listens nowhere and does nothing
 * in the background, so its events wait in the outbox for a replica to send.
 */
export async function openService(
  definition: ServiceDefinition,
  settings: ServiceSettings,
): Promise<RunningService> {
  const module = appModuleOf(definition, new Context(definition.name, settings));
  const app = await NestFactory.createApplicationContext(module, { abortOnError: false, logger: false });
  return {
    perform: async (operation, input) => (await app.get(Operations).perform(operation, input)) as never,
    stop: () => app.close(),
  };
}
