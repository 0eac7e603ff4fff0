import { actions, channels, outcomes, renewalStates, requestKindNames, stepNames } from '@nross/policy';
import { z } from 'zod';
import { id, moment } from './fields';
import { actor, role } from './people';
import { requestContent } from './request-content';

export const requestKind = z.enum(requestKindNames).meta({ id: 'RequestKind' });
export const requestStatus = z.enum(['open', ...outcomes]).meta({ id: 'RequestStatus' });
export type RequestStatus = z.output<typeof requestStatus>;
export const step = z.enum(stepNames).meta({ id: 'Step' });
export const renewalState = z.enum(renewalStates).meta({ id: 'RenewalState' });

export const task = z
  .object({
    id,
    requestId: id,
    reference: z.string(),
    kind: requestKind,
    participantId: id,
    participantName: z.string(),
    step,
    userId: id.nullable(),
    about: z.string(),
    roles: z.array(role).describe('Who has it'),
    actions: z.array(z.enum(actions)).describe('What the caller may do with it'),
    whyNot: z.string().nullable().describe('Why the caller may not take the step, despite holding the role'),
    urgent: z.boolean(),
    escalated: z.boolean(),
    openedAt: moment,
    dueAt: moment,
    expiresAt: moment.nullable(),
    appointment: moment.nullable(),
  })
  .meta({ id: 'Task' });
export type Task = z.output<typeof task>;

export const change = z.object({
  subject: z.string(),
  field: z.string(),
  before: z.string(),
  after: z.string(),
});
export type Change = z.output<typeof change>;

export const attachment = z
  .object({ id, fileName: z.string(), mediaType: z.string(), size: z.int(), sha256: z.string() })
  .meta({ id: 'Attachment' });

export const requestSummary = z
  .object({
    id,
    reference: z.string(),
    kind: requestKind,
    channel: z.enum(channels),
    status: requestStatus,
    reason: z.string().nullable().describe('Why it ended without being completed'),
    urgent: z.boolean(),
    participantId: id,
    participantName: z.string(),
    about: z.string(),
    submittedBy: actor.nullable(),
    submittedAt: moment,
    closedAt: moment.nullable(),
    tasks: z.array(task).describe('The steps that are waiting now'),
  })
  .meta({ id: 'RequestSummary' });

const check = z.object({
  passed: z.boolean().nullable().describe('Null when only a person can tell'),
  finding: z.string(),
});

export const memo = z.object({
  writtenAt: moment,
  users: z.array(z.object({ name: z.string(), username: z.string() })),
});
export type Memo = z.output<typeof memo>;

export const paperName = z.enum(['form', 'receipt', 'memo', 'letter']).meta({ id: 'PaperName' });
export const paper = z.object({ paper: paperName, userId: id.nullable(), title: z.string() });
export type Paper = z.output<typeof paper>;

export const changeRequest = z
  .object({
    ...requestSummary.shape,
    revision: z.int(),
    content: requestContent,
    remarks: z.string().nullable(),
    signedBy: z.string().optional().describe('Who signed it, if it came on paper'),
    changes: z.array(change),
    checks: z.object({ information: check, approvingAuthorities: check, participantStatus: check }),
    warnings: z.array(z.string()).optional().describe('What to know before deciding, while it is open'),
    attachments: z.array(attachment),
    papers: z.array(paper).describe('The PDFs that exist now'),
    mayWithdraw: z.boolean(),
    memo: memo.nullable().describe('The termination memo (B.4.5.2.2)'),
    users: z.array(
      z.object({
        userId: id,
        name: z.string(),
        username: z.string().nullable(),
        status: requestStatus,
        reason: z.string().nullable(),
        mayWithdraw: z.boolean().optional(),
        mayReject: z.boolean().optional(),
        namesakes: z
          .array(z.object({ userId: id, username: z.string(), confirmed: z.boolean() }))
          .optional()
          .describe(
            'For BTr, while an enrolment is under review: the accounts that may be the same person’s',
          ),
      }),
    ),
    timeline: z.array(
      z.object({
        at: moment,
        type: z.string(),
        summary: z.string(),
        clause: z.string().nullable(),
        actor: actor.nullable(),
      }),
    ),
  })
  .meta({ id: 'ChangeRequest' });
export type ChangeRequest = z.output<typeof changeRequest>;

export const pickup = z
  .object({
    id,
    slot: moment,
    until: moment.optional(),
    bringsToken: z
      .boolean()
      .optional()
      .describe('The new certificate is installed at this visit, on the token that the user brings'),
    status: z.enum(['booked', 'kept', 'missed', 'cancelled']),
    requestId: id,
    reference: z.string(),
    participantName: z.string(),
    userId: id,
    userName: z.string(),
    task: task.nullable(),
  })
  .meta({ id: 'Pickup' });

export const renewal = z
  .object({
    serial: z.string(),
    userId: id,
    username: z.string(),
    holderName: z.string(),
    participantId: id,
    participantName: z.string(),
    notAfter: moment,
    daysLeft: z.int(),
    state: renewalState,
    step: step.nullable(),
    requestId: id.nullable(),
    reference: z.string().nullable(),
  })
  .meta({ id: 'Renewal' });
