import { Module, type DynamicModule, type Type } from '@nestjs/common';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, DefaultNamingStrategy } from 'typeorm';
import type { Context } from '../context/context';
import { connectTimeoutMs } from './connection';
import { OutboxMessage } from './outbox-message.entity';
import { ParkedEvent } from './parked-event.entity';
import { Store } from './store';

class SnakeCase extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}

/** Connects a service to its own schema, as its own role. */
@Module({ providers: [Store], exports: [Store] })
export class DatabaseModule {
  static forRoot({ service, settings, log }: Context, entities: Type[]): DynamicModule {
    const typeOrm = TypeOrmModule.forRoot({
      // Services may share a process, where each data source needs a name of its own. To its service it is the default.
      name: service,
      type: 'postgres',
      url: settings.database.url,
      ssl: settings.database.tls,
      entities: [OutboxMessage, ParkedEvent, ...entities],
      namingStrategy: new SnakeCase(),
      installExtensions: false,
      toRetry: () => false,
      poolSize: 10,
      connectTimeoutMS: connectTimeoutMs,
      // Opening a connection costs more than a login does, so a quiet minute must not close them.
      extra: { idleTimeoutMillis: 300_000, keepAlive: true },
      poolErrorHandler: (err: unknown) => log.warn({ err }, 'A database connection was lost'),
    });
    return {
      module: DatabaseModule,
      imports: [typeOrm],
      providers: [{ provide: DataSource, useExisting: getDataSourceToken(service) }],
      exports: [DataSource],
    };
  }
}
