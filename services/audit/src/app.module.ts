import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@nross/platform';
import { EntriesModule } from './entries/entries.module';
import { Entry } from './entries/entry.entity';
import { ProofsModule } from './proofs/proofs.module';
import { StoredCheckpoint } from './proofs/stored-checkpoint.entity';

@Module({ imports: [EntriesModule, ProofsModule] })
class AppModule {}

/** Its database role may select and insert entries and checkpoints, but not update, lock or delete them. */
export const audit: ServiceDefinition = {
  name: 'audit',
  module: AppModule,
  entities: [Entry, StoredCheckpoint],
};
