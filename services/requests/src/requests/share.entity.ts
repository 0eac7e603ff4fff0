import type { Closing, RequestStatus } from '@nross/contracts';
import { Integer, Json, Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** One user's share of a request, and how it stands. */
@Entity('subjects')
export class Share {
  @PrimaryColumn('uuid') requestId!: string;
  @PrimaryColumn('uuid') userId!: string;
  @Integer() position!: number;
  @Text() name!: string;
  @Text() username!: string | null;
  @Text() certificateSerial!: string | null;
  @Text() status!: RequestStatus;
  @Text() reason!: string | null;
  @Json() stop!: Closing | null;
}
