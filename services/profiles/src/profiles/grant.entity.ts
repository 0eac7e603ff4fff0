import { Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** One function of one user. */
@Entity('grants')
export class Grant {
  @PrimaryColumn('uuid') userId!: string;
  @PrimaryColumn('text') functionCode!: string;
  @Text() groupCode!: string;
}
