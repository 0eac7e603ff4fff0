import type { Actor, TokenStatus } from '@nross/contracts';
import { Flag, Json, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

@Entity('tokens')
export class Token {
  @PrimaryColumn('text') serial!: string;
  @Text() model!: string;
  @Text() status!: TokenStatus;
  /** Once handed over, it belongs to its participant (B.4.6.1.3). */
  @Flag() delivered!: boolean;
  @Uuid() participantId!: string | null;
  @Text() participantName!: string | null;
  /** Its holder, or the last one. */
  @Uuid() holderId!: string | null;
  @Text() holderName!: string | null;
  /** The live certificate on it. */
  @Text() certificateSerial!: string | null;
}

@Entity('custody')
export class CustodyEntry {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) position!: string;
  @Text() tokenSerial!: string;
  @Moment() at!: Date;
  @Text() status!: TokenStatus;
  @Text() note!: string;
  @Json() actor!: Actor | null;
  @Uuid() requestId!: string | null;
}
