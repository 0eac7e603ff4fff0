import type {
  Actor,
  Change,
  Closing,
  Evaluation,
  Memo,
  RequestContent,
  RequestStatus,
} from '@nross/contracts';
import { Flag, Integer, Json, Moment, Text, TextArray, Uuid } from '@nross/platform';
import type { Channel, Duty, RequestKind } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('requests')
export class ChangeRequest {
  @PrimaryColumn('uuid') id!: string;
  /** What people call it, such as `CR-2026-00042`. */
  @Text() reference!: string;
  @Text() kind!: RequestKind;
  @Text() channel!: Channel;
  @Text() status!: RequestStatus;
  @Text() reason!: string | null;
  /** It brings a report, or its kind is always urgent. */
  @Flag() urgent!: boolean;
  @Uuid() participantId!: string;
  @Text() participantName!: string;
  @Text() about!: string;
  @Json() submittedBy!: Actor | null;
  @Moment() submittedAt!: Date;
  @Moment() closedAt!: Date | null;
  @Integer() revision!: number;
  @Json() content!: RequestContent;
  @Text() remarks!: string | null;
  @Json() changes!: Change[];
  @Json() initials!: Evaluation['initials'];
  /** The signatory who approved this revision, online or on paper. */
  @Text() approvedBy!: string | null;
  /** Null unless it came on paper, or if it was recorded before signers were checked. */
  @Flag() signedBySignatory!: boolean | null;
  @Json() evaluatedBy!: Actor | null;
  /** The functions that it asks for, and that the group profile no longer had when it was endorsed. Null until then. */
  @TextArray() withheld!: string[] | null;
  /** By user id, over all revisions. */
  @Json() duties!: Record<string, Duty>;
  /** A reissue books its appointment before the issue, unless it was filed under the first release. */
  @Flag() appointmentFirst!: boolean;
  @Flag() carriedOut!: boolean;
  /** Set when it is withdrawn or overtaken. Its workflows end at their next wait. */
  @Json() stop!: Closing | null;
  /** When its participant was last reinstated. The time to collect a token counts from then. */
  @Moment() resumedAt!: Date | null;
  @Json() memo!: Memo | null;
  /** Its workflow has been started. */
  @Flag() started!: boolean;
  /** An operator has asked for its workflow to be started again. */
  @Flag() restart!: boolean;
  /** The HTTP call that submitted it. */
  @Text() correlationId!: string | null;
}
