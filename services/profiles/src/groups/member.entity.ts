import { Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A participant’s place in a group. */
@Entity('members')
export class Member {
  @PrimaryColumn('uuid') participantId!: string;
  @Text() groupCode!: string;
}
