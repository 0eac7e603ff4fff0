import { Flag, Integer, Moment, Text, TextArray, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('passwords')
export class Password {
  @PrimaryColumn('uuid') userId!: string;
  @Text() hash!: string | null;
  @Flag() initial!: boolean;
  /** The officer who was shown it, until the user replaces it. */
  @Uuid() knownTo!: string | null;
  @Moment() expiresAt!: Date | null;
  @Flag() warned!: boolean;
  @Integer() failures!: number;
  /** Hashes of the passwords that the user chose, newest first. */
  @TextArray() history!: string[];
}
