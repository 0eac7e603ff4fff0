import type { Actor, TokenStatus } from '@nross/contracts';
import { Json, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryGeneratedColumn } from 'typeorm';

/** One change of a token's status. */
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
