import { Text, TextArray } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A view that gathers a group’s functions. */
@Entity('group_profiles')
export class GroupProfile {
  @PrimaryColumn('text') code!: string;
  @Text() name!: string;
  @Text() letter!: string;
  @TextArray() functions!: string[];
}
