import { Integer, Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** How many live certificates a participant has, so that no figure needs to count them all. */
@Entity('holdings')
export class Holding {
  @PrimaryColumn('uuid') participantId!: string;
  @Text() participantName!: string;
  @Integer() count!: number;
}
