import { Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** The latest permit to reset the password of a certificate's token. Like a session, it is stored as a hash. */
@Entity('reset_permits')
export class ResetPermit {
  @PrimaryColumn('text') serial!: string;
  @Text() hash!: string;
  @Uuid() givenTo!: string;
  @Moment() expiresAt!: Date;
}
