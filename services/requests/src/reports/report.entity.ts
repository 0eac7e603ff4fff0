import { Flag, Moment, Text, Uuid } from '@nross/platform';
import { endangersKey, reportGrounds, type ReportGround } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';
import type { ChangeRequest } from '../requests/request.entity';

/**
 * Word that a user's token is lost or compromised, or that the user is leaving (B.4.3.5). It outlives the form that
 * brought it, and the user stays blocked until BTr revokes or calls a false alarm.
 */
@Entity('reports')
export class Report {
  /** The request that brought it. */
  @PrimaryColumn('uuid') requestId!: string;
  @PrimaryColumn('uuid') userId!: string;
  @Uuid() participantId!: string;
  /** Null for a leaver who has no token, and for a report from the first release. */
  @Text() tokenSerial!: string | null;
  @Text() ground!: ReportGround;
  @Moment() reportedAt!: Date;
  @Text() status!: 'open' | 'revoked' | 'false-alarm';
  /** BTr rejected this user's share of the form by itself. It is kept here, since a correction replaces the shares. */
  @Flag() shareRejected!: boolean;
  /** The revocation that BTr was last given for it, because no form was bringing it to BTr. */
  @Uuid() followUpId!: string | null;
}

/** What a request reports of its users, if anything. */
export function groundReportedBy({
  content,
  channel,
}: Pick<ChangeRequest, 'content' | 'channel'>): ReportGround | undefined {
  const ground = reportGrounds.find((one) => 'ground' in content && one === content.ground);
  return ground && (endangersKey(ground) || channel === 'report') ? ground : undefined;
}

/** Nobody submitted it: it was opened for a report. */
export const isFollowUp = ({ channel, submittedBy }: ChangeRequest) => channel === 'report' && !submittedBy;
