import { Flag, Integer, Moment, Text, Uuid } from '@nross/platform';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('attachments')
export class Attachment {
  @PrimaryColumn('uuid') id!: string;
  /** Null until a form names it. */
  @Uuid() requestId!: string | null;
  /** The request's latest revision names it. Those of earlier revisions are kept. */
  @Flag() current!: boolean;
  @Uuid() uploadedBy!: string;
  @Moment() uploadedAt!: Date;
  @Text() fileName!: string;
  @Text() mediaType!: string;
  @Integer() size!: number;
  @Text() sha256!: string;
  @Column('bytea', { select: false }) content!: Buffer;
}
