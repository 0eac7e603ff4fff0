import { Injectable } from '@nestjs/common';
import {
  lookups,
  type Evaluation,
  type Findings,
  type Form,
  type RequestContent,
  type Subject,
} from '@nross/contracts';
import { Context, Peers, type Caller } from '@nross/platform';
import {
  enforce,
  found,
  mayStart,
  notBarred,
  statusAllows,
  type Channel,
  type Duty,
  type Verdict,
} from '@nross/policy';
import { invalid, type Facts } from '../kinds/facts';
import { enrolmentIn, examine } from '../kinds/kinds';
import { keepsCallerIn } from './own-workstations';
import { isSignatory } from './signer';
import { hasTakers } from './takers';

interface Draft {
  participantId: string;
  channel: Channel;
  form: Form;
  /** For a correction, the duties that people have taken so far. */
  duties?: Record<string, Duty>;
}

/** Holds a form against the policy and the present facts, before anybody spends time on it. */
@Injectable()
export class ExaminationService {
  constructor(
    private readonly peers: Peers,
    private readonly context: Context,
  ) {}

  /** There is no sender when a clock opens the request. */
  async examine(draft: Draft, sender: Caller | null): Promise<Findings> {
    const { channel, form } = draft;
    const { content } = form;
    const facts = await this.gather(draft);
    const { participant } = facts;

    if (sender && channel !== 'report') enforce(mayStart(sender, channel, content.kind, participant));
    enforce(statusAllows(content.kind, participant));
    enforce(...formFits(draft));
    if (sender) enforce(keepsCallerIn(participant.id, content, sender));

    const { subjects = [], about, changes, claims = [] } = await examine(content, facts);
    if (sender && channel === 'paper')
      enforce(notBarred(sender, Object.fromEntries(subjects.map(({ userId }) => [userId, 'own-request']))));
    if (sender) enforce(await hasTakers(content, subjects, { sender, duties: draft.duties ?? {} }, facts));
    return {
      participantName: participant.name,
      about: about ?? namesOf(subjects) ?? participant.name,
      subjects,
      changes,
      claims,
      signedBySignatory: form.paper && isSignatory(form.paper.signedBy, content, facts.users),
    };
  }

  async gather({
    participantId,
    channel,
    form: { content },
  }: Omit<Draft, 'form'> & { form: Pick<Form, 'content'> }): Promise<Facts> {
    const now = this.context.now();
    const [roll, { groups, functions: catalogue }] = await Promise.all([
      this.peers.ask(lookups.findRoll, { participantId }),
      this.peers.ask(lookups.findGroups, {}),
    ]);
    const newcomer = enrolmentIn(content)?.participant;
    const applicant = newcomer && {
      participant: {
        ...newcomer,
        id: participantId,
        status: 'active' as const,
        continuity: [],
        createdAt: now.toISOString(),
      },
      users: [],
    };
    const { policy } = this.context;
    return {
      ...(applicant ?? found(roll, 'participant')),
      groups,
      catalogue,
      peers: this.peers,
      channel,
      now,
      calendar: this.context.calendar,
      policy,
    };
  }
}

/** Corrected initials must belong to one of the request's new users. */
export function initialsFit({ initials }: Evaluation, content: RequestContent, field: string): Verdict[] {
  const users = enrolmentIn(content)?.users ?? [];
  return initials.map(({ email }, index) =>
    users.some((user) => user.email === email)
      ? undefined
      : invalid('The request enrols nobody with this address.', `${field}.${index}.email`, 'B.2.2.3'),
  );
}

function formFits({ channel, form: { content, paper, attachmentIds } }: Draft): Verdict[] {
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

function namesOf([first, ...others]: Subject[]): string | undefined {
  if (others.length > 1) return `${String(first?.name)} and ${others.length} others`;
  return first && [first, ...others].map(({ name }) => name).join(' and ');
}
