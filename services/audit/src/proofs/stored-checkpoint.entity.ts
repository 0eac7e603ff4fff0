import type { Checkpoint } from '@nross/audit-trail';
import { Json } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** The first checkpoint that was signed at a position. */
@Entity('checkpoints')
export class StoredCheckpoint {
  @PrimaryColumn('integer') position!: number;
  @Json() signed!: Checkpoint;
}
