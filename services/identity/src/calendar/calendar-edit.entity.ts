import { Json } from '@nross/platform';
import type { SpecialDay } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

/** An officer's word on one date, which overrides the list of holidays. */
@Entity('calendar_edits')
export class CalendarEdit {
  @PrimaryColumn('date') date!: string;
  /** Null makes it an ordinary day. */
  @Json() day!: SpecialDay | null;
}
