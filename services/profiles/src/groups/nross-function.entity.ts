import { Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** An entry in the catalogue of what can be done in NRoSS. */
@Entity('functions')
export class NrossFunction {
  @PrimaryColumn('text') code!: string;
  @Text() name!: string;
}
