import { Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** An investor type. */
@Entity('groups')
export class Group {
  @PrimaryColumn('text') code!: string;
  @Text() name!: string;
  @Text() letter!: string;
}
