import { Flag, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** An appointment at the System Administrator's counter, for one user's token. */
@Entity('pickups')
export class Pickup {
  @PrimaryColumn('uuid') id!: string;
  @Moment() slot!: Date;
  @Text() status!: 'booked' | 'kept' | 'missed' | 'cancelled';
  @Uuid() requestId!: string;
  @Uuid() userId!: string;
  @Text() userName!: string;
  /** The new certificate is installed at this visit. */
  @Flag() bringsToken!: boolean;
}

export function periodOf(slot: Date, { pickupMinutes }: { pickupMinutes: number }) {
  return { from: slot, until: new Date(slot.getTime() + pickupMinutes * 60_000) };
}
