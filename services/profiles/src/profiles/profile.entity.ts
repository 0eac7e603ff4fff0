import { Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A user who may be granted functions. */
@Entity('profiles')
export class Profile {
  @PrimaryColumn('uuid') userId!: string;
  @Text() username!: string;
  @Uuid() participantId!: string;
  @Text() groupCode!: string;
}
