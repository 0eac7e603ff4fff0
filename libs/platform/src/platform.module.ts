import { Global, Module, type DynamicModule, type Type } from '@nestjs/common';
import { CallsModule } from './calls/calls.module';
import { Context } from './context/context';
import { DatabaseModule } from './database/database.module';
import { EventsModule } from './events/events.module';
import { JobsModule } from './jobs/jobs.module';
import { ActivitiesService } from './temporal/activities.service';

/** What every feature module may inject without importing it: `Context`, `Store`, `DataSource` and `Peers`. */
@Global()
@Module({
  imports: [CallsModule, EventsModule, JobsModule],
  providers: [ActivitiesService],
  exports: [CallsModule],
})
export class PlatformModule {
  static forRoot(context: Context, entities: Type[]): DynamicModule {
    return {
      module: PlatformModule,
      imports: [DatabaseModule.forRoot(context, entities)],
      providers: [{ provide: Context, useValue: context }],
      exports: [Context, DatabaseModule],
    };
  }
}
