import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EntriesModule } from '../entries/entries.module';
import { ProofsService } from './proofs.service';
import { StoredCheckpoint } from './stored-checkpoint.entity';

@Module({
  imports: [TypeOrmModule.forFeature([StoredCheckpoint]), EntriesModule],
  providers: [ProofsService],
})
export class ProofsModule {}
