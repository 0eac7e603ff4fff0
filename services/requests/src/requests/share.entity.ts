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
  /** `reserved` while the step that carries it out is having its effect. From then on it cannot be taken back. */
  @Text() stage!: 'waiting' | 'reserved' | 'carried-out';
  /** Set when it is withdrawn, rejected or overtaken. Its workflow ends at its next wait. */
  @Json() stop!: Closing | null;
}

export const isGoing = ({ status, stop }: Share) => status === 'open' && !stop;
