import type * as contracts from '@nross/contracts';
import { Integer, Json, Moment, Text, TextArray } from '@nross/platform';
import type { ParticipantStatus } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('participants')
export class Participant {
  @PrimaryColumn('uuid') id!: string;
  @Text() name!: string;
  @Text() shortName!: string;
  @Text() investorType!: string;
  /** The investor type's letter in usernames (B.2.2.2). */
  @Text() letter!: string;
  @Text() status!: ParticipantStatus;
  @Json() representatives!: { name: string }[];
  @TextArray() workstations!: string[];
  @Json() continuity!: { from: string; until: string }[];
  /** The order of creation in its latest username (B.2.2.4). */
  @Integer() lastOrder!: number;
  @Moment() createdAt!: Date;
}

export function viewOfParticipant(participant: Participant, now: Date): contracts.Participant {
  const { id, name, shortName, investorType, status, representatives, workstations } = participant;
  const continuity = participant.continuity.filter(({ until }) => new Date(until) > now);
  const createdAt = participant.createdAt.toISOString();
  return { id, name, shortName, investorType, status, representatives, workstations, continuity, createdAt };
}
