import { Entity, PrimaryColumn } from 'typeorm';

/** A function that is open to a group. */
@Entity('group_functions')
export class GroupFunction {
  @PrimaryColumn('text') groupCode!: string;
  @PrimaryColumn('text') functionCode!: string;
}
