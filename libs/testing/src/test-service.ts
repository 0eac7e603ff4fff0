import type { Type } from '@nestjs/common';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Test, type TestingModuleBuilder } from '@nestjs/testing';
import {
  eventType,
  policySettings,
  readEvent,
  type Activity,
  type Arguments,
  type Cause,
  type CloudEvent,
  type Endpoint,
  type EventName,
  type Lookup,
  type Output,
  type ReceivedEvent,
} from '@nross/contracts';
import {
  appModuleOf,
  connected,
  ConsumerService,
  Context,
  Monitor,
  Operations,
  OutboxMessage,
  ProblemFilter,
  type Caller,
  type Database,
  type Migration,
  type ServiceDefinition,
  type ServiceSettings,
} from '@nross/platform';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { pino } from 'pino';
import { DataSource } from 'typeorm';
import type { z } from 'zod';
import { cloneDatabase } from './database';
import { neighboursFrom, type StandIns } from './stand-ins';

export interface ServiceOptions {
  migrations: Migration[];
  policy?: z.input<typeof policySettings>;
  peers?: StandIns;
  /** Where the clock stands at first. */
  now?: Date;
  override?: (builder: TestingModuleBuilder) => TestingModuleBuilder;
}

type WithOptionalCause<T> = T extends { cause: unknown } ? Omit<T, 'cause'> & { cause?: Partial<Cause> } : T;

/**
 * One service's real modules, on a database of their own. Nothing runs in the background: a test calls the operations
 * and timed jobs itself, delivers the events, and moves the clock.
 */
export class TestService {
  /** The service's clock. It stands still until a test sets it. */
  now = new Date();
  /** What the service logged at `warn` and above. */
  logged: { level: number; msg: string }[] = [];
  app!: NestFastifyApplication;
  private admin!: Database;

  async start(
    definition: ServiceDefinition,
    { migrations, policy = {}, peers = {}, now, override }: ServiceOptions,
  ): Promise<void> {
    const { own, admin } = await cloneDatabase(definition.name, migrations);
    Object.assign(this, { admin, now: now ?? new Date(), logged: [] });
    const write = (line: string) => this.logged.push(JSON.parse(line) as (typeof this.logged)[number]);
    const context = new Context(definition.name, {
      listen: { host: '127.0.0.1', port: 0 },
      database: own,
      events: { kind: 'postgres', ...own },
      signingKey: generateKeyPairSync('ed25519').privateKey,
      peers: {} as ServiceSettings['peers'],
      neighbours: neighboursFrom(peers),
      monitor: new Monitor(),
      policy: policySettings.parse(policy),
      now: () => new Date(this.now),
      log: pino({ level: 'warn' }, { write }),
    });
    const builder = Test.createTestingModule({ imports: [appModuleOf(definition, context)] });
    const module = await (override?.(builder) ?? builder).compile();
    this.app = module.createNestApplication(definition.server ?? new FastifyAdapter(), { bodyParser: false });
    await this.app.useGlobalFilters(new ProblemFilter(context.log)).init();
  }

  stop(): Promise<void> {
    return this.app.close();
  }

  get<T>(provider: Type<T>): T {
    return this.app.get(provider);
  }

  /** Calls an endpoint as the gateway would, once it has let the caller through. */
  call<T extends Endpoint>(endpoint: T, input: Arguments<T>, caller: Caller): Promise<Output<T>> {
    return this.get(Operations).perform(endpoint, input, caller) as Promise<Output<T>>;
  }

  /** Runs a lookup or an activity. Unless the test names its cause, a change belongs to a new request. */
  perform<T extends Activity | Lookup>(
    operation: T,
    input: WithOptionalCause<Arguments<T>>,
  ): Promise<Output<T>> {
    const given = input as { cause?: Partial<Cause> };
    const cause = { requestId: randomUUID(), actor: null, ...given.cause };
    return this.get(Operations).perform(operation, { ...given, cause }) as Promise<Output<T>>;
  }

  /** What is in the outbox, oldest first: all of it, or the events of these names. */
  async published<N extends EventName>(...names: N[]): Promise<ReceivedEvent<N>[]> {
    const rows = await this.get(DataSource).manager.find(OutboxMessage, { order: { position: 'ASC' } });
    const events = rows.map(({ value }) => readEvent(value));
    return events.filter(({ name }) => names.length === 0 || names.includes(name as N)) as ReceivedEvent<N>[];
  }

  /** An event of another service's, as the broker would carry it. */
  message(name: EventName, data: Partial<CloudEvent['data']> = {}, source = 'identity'): string {
    const blank = {
      summary: name,
      clause: null,
      actor: null,
      participantId: null,
      userId: null,
      requestId: null,
    };
    return JSON.stringify({
      ...{
        specversion: '1.0',
        id: randomUUID(),
        source: `/nross/${source}`,
        type: eventType(name),
        subject: name,
      },
      ...{ time: this.now.toISOString(), datacontenttype: 'application/json' },
      data: { ...blank, details: {}, ...data },
    } satisfies CloudEvent);
  }

  /** Gives the service's consumers one batch. */
  deliver(...messages: string[]): Promise<void> {
    return this.get(ConsumerService).consume(messages);
  }

  /** Runs SQL as the database's administrator, who must name the schema. */
  sql(text: string, values: unknown[] = []): Promise<unknown[]> {
    return connected(this.admin, async (db) => (await db.query<object>(text, values)).rows);
  }
}
