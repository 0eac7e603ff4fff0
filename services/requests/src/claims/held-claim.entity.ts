import { Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A claim that an open request has staked. Its key is what keeps a second request off. */
@Entity('claims')
export class HeldClaim {
  @PrimaryColumn('text') key!: string;
  @Uuid() requestId!: string;
  @Uuid() userId!: string | null;
}
