import { Text, TextArray, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A view that gathers a user’s functions. */
@Entity('individual_profiles')
export class IndividualProfile {
  @PrimaryColumn('uuid') userId!: string;
  @Text() username!: string;
  @Uuid() participantId!: string;
  @Text() groupCode!: string;
  @TextArray() functions!: string[];
}
