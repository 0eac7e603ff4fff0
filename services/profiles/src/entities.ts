import { Text, TextArray, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('functions')
export class NrossFunction {
  @PrimaryColumn('text') code!: string;
  @Text() name!: string;
}

/** A view that gathers a group's functions. */
@Entity('group_profiles')
export class GroupProfile {
  @PrimaryColumn('text') code!: string;
  @Text() name!: string;
  @Text() letter!: string;
  @TextArray() functions!: string[];
}

@Entity('members')
export class Member {
  @PrimaryColumn('uuid') participantId!: string;
  @Text() groupCode!: string;
}

/** A view that gathers a user's functions. */
@Entity('individual_profiles')
export class IndividualProfile {
  @PrimaryColumn('uuid') userId!: string;
  @Text() username!: string;
  @Uuid() participantId!: string;
  @Text() groupCode!: string;
  @TextArray() functions!: string[];
}
