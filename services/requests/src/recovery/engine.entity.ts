import { Entity, PrimaryColumn } from 'typeorm';

/** One row: the Temporal namespace that the workflows were started in. It is blank until the first start. */
@Entity('engine')
export class Engine {
  @PrimaryColumn('text') namespaceId!: string;
}
