import { Flag, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity('notifications')
export class Notification {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Uuid() userId!: string;
  @Text() email!: string;
  @Moment() at!: Date;
  @Text() text!: string;
  @Uuid() requestId!: string | null;
  /** Its e-mail does not wait for others to join it. */
  @Flag() urgent!: boolean;
  @Moment() readAt!: Date | null;
  @Text() mail!: 'none' | 'waiting' | 'sent' | 'refused';
}
