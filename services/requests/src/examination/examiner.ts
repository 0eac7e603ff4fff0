import { Injectable } from '@nestjs/common';
import {
  lookups,
  type Evaluation,
  type Findings,
  type Form,
  type Principal,
  type RequestContent,
  type Subject,
  type User,
} from '@nross/contracts';
import { Context, Peers } from '@nross/platform';
import {
  enforce,
  found,
  mayStart,
  notBarred,
  Refusal,
  statusAllows,
  treasuryId,
  type Channel,
  type RequestKind,
  type Verdict,
} from '@nross/policy';
import { Calendars } from '../calendars';
import { examineEnrolment, examineOnboarding } from './enrolment';
import { invalid, type Examination, type Facts } from './facts';
import { examineContinuity, examineDetails, examineGroup, examineStatusChange } from './participants';
import {
  examineAmendment,
  examinePasswordReset,
  examineRenewal,
  examineReplacement,
  examineRevocation,
} from './users';

const examinations: { [K in RequestKind]: Examination<K> } = {
  'participant-onboarding': examineOnboarding,
  'user-enrolment': examineEnrolment,
  'certificate-renewal': examineRenewal,
  'token-replacement': examineReplacement,
  'certificate-reissue': examineReplacement,
  'certificate-revocation': examineRevocation,
  'profile-amendment': examineAmendment,
  'password-reset': examinePasswordReset,
  'participant-details': examineDetails,
  'participant-suspension': examineStatusChange,
  'participant-reinstatement': examineStatusChange,
  'participant-termination': examineStatusChange,
  'group-profile': examineGroup,
  'continuity-access': examineContinuity,
};

interface Draft {
  participantId: string;
  channel: Channel;
  form: Form;
}

/** Holds a form against the policy and the present facts, before anybody spends time on it. */
@Injectable()
export class Examiner {
  constructor(
    private readonly peers: Peers,
    private readonly context: Context,
    private readonly calendars: Calendars,
  ) {}

  /** There is no sender when a clock opens the request. */
  async examine(draft: Draft, sender: Principal | null): Promise<Findings> {
    const { channel, form } = draft;
    const { content } = form;
    const facts = await this.gather(draft);
    const { participant } = facts;

    if (sender && channel !== 'report') enforce(mayStart(sender, channel, content.kind, participant));
    enforce(statusAllows(content.kind, participant));
    enforce(...formFits(draft));
    if (content.kind === 'participant-onboarding') await this.requireFreeShortName(participant.shortName);

    const {
      subjects = [],
      about,
      changes,
      claims,
    } = (examinations[content.kind] as Examination<RequestKind>)(content, facts);
    if (sender && channel === 'online') enforce(canBeApproved(facts.users, sender, subjects));
    if (sender && channel === 'paper')
      enforce(notBarred(sender, Object.fromEntries(subjects.map(({ userId }) => [userId, 'own-request']))));
    return {
      participantName: participant.name,
      about: about ?? namesOf(subjects) ?? participant.name,
      subjects,
      changes,
      claims,
    };
  }

  private async gather({ participantId, channel, form: { content } }: Draft): Promise<Facts> {
    const now = this.context.now();
    const [roll, { groups, functions: catalogue }, profile] = await Promise.all([
      this.peers.ask(lookups.findRoll, { participantId }),
      this.peers.ask(lookups.findGroups, {}),
      content.kind === 'profile-amendment'
        ? this.peers.ask(lookups.findProfile, { userId: content.userId })
        : null,
    ]);
    const applicant = content.kind === 'participant-onboarding' && {
      participant: {
        ...content.participant,
        id: participantId,
        status: 'active' as const,
        continuity: [],
        createdAt: now.toISOString(),
      },
      users: [],
    };
    const { policy } = this.context;
    return {
      ...(applicant || found(roll, 'participant')),
      groups,
      catalogue,
      profile: profile?.functions ?? [],
      channel,
      now,
      calendar: this.calendars.usual,
      policy,
    };
  }

  private async requireFreeShortName(shortName: string): Promise<void> {
    if (!(await this.peers.ask(lookups.isShortNameTaken, { shortName }))) return;
    throw new Refusal('already-exists', `The short name ${shortName} is taken.`, {
      field: 'content.participant.shortName',
      clause: 'B.2.2.1',
    });
  }
}

/** Corrected initials must belong to one of the request's new users. */
export function initialsFit({ initials }: Evaluation, content: RequestContent, field: string): Verdict[] {
  const users =
    content.kind === 'user-enrolment' || content.kind === 'participant-onboarding' ? content.users : [];
  return initials.map(({ email }, index) =>
    users.some((user) => user.email === email)
      ? undefined
      : invalid('The request enrols nobody with this address.', `${field}.${index}.email`, 'B.2.2.3'),
  );
}

function formFits({ participantId, channel, form: { content, paper, attachmentIds } }: Draft): Verdict[] {
  if (content.kind === 'group-profile' && participantId !== treasuryId)
    return [invalid('A group profile belongs to no participant.', 'participantId', 'C.2')];
  if (channel !== 'paper') return [paper && invalid('This request did not come on paper.', 'paper')];
  if (!paper)
    return [invalid('Say who signed the corrected form, and check it again.', 'paper', 'B.4.5.1.3.1')];
  return [
    attachmentIds.length === 0
      ? invalid('Attach the scan of the signed form.', 'attachmentIds', 'B.4.5.1.3.1')
      : undefined,
    ...initialsFit(paper, content, 'paper.initials'),
  ];
}

/** A request that nobody could approve would only wait until it expired. */
function canBeApproved(users: User[], sender: Principal, subjects: Subject[]): Verdict {
  const barred = new Set([sender.id, ...subjects.map(({ userId }) => userId)]);
  if (
    users.some(
      ({ id, status, roles }) => status === 'active' && roles.includes('signatory') && !barred.has(id),
    )
  )
    return undefined;
  return new Refusal('no-approver', 'Every signatory either prepared this request or is named in it.');
}

function namesOf([first, ...others]: Subject[]): string | undefined {
  if (others.length > 1) return `${String(first?.name)} and ${others.length} others`;
  return first && [first, ...others].map(({ name }) => name).join(' and ');
}
