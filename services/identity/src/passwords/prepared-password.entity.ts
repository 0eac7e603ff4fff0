import { Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** An initial password that opens nothing until a workflow puts it into effect. */
@Entity('prepared_passwords')
export class PreparedPassword {
  @PrimaryColumn('uuid') id!: string;
  @Uuid() userId!: string;
  @Text() hash!: string;
}
