import type { TokenStatus } from '@nross/contracts';
import { Flag, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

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
