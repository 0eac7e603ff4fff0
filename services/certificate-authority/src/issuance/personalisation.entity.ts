import { Entity, PrimaryColumn } from 'typeorm';

/** Known by its key, because it begins before there is a certificate. The row goes when it is finished. */
@Entity('personalisations')
export class Personalisation {
  @PrimaryColumn('text') keyFingerprint!: string;
}
