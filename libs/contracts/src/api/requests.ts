import {
  aims,
  preparerRoles,
  renewalStates,
  reportGrounds,
  shareRejecters,
  type RenewalState,
} from '@nross/policy';
import { z } from 'zod';
import { decisionBodies, form } from '../model/decisions';
import {
  date,
  file,
  fileBodyLimit,
  id,
  line,
  listQuery,
  moment,
  nothing,
  pageOf,
  paragraph,
} from '../model/fields';
import {
  attachment,
  changeRequest,
  paperName,
  pickup,
  renewal,
  renewalState,
  requestKind,
  requestStatus,
  requestSummary,
  step,
} from '../model/requests';
import { endpointsOf } from '../operation';
import { administrators } from './readers';

const count = z.int();
const days = z.coerce.number<number>().int().min(-36_500).max(36_500);
const countByState = z.object(
  Object.fromEntries(renewalStates.map((state) => [state, count])) as Record<RenewalState, typeof count>,
);

export const requestEndpoints = endpointsOf('requests', {
  submitRequest: {
    route: 'POST /requests',
    summary: 'Submit a change request, or record a paper one',
    permission: preparerRoles,
    idempotent: true,
    creates: true,
    input: form.extend({
      participantId: id.optional().describe('Whose request it is. Your own by default.'),
    }),
    output: changeRequest,
  },
  reportToken: {
    route: 'POST /token-reports',
    summary:
      'Report a lost or compromised token, or stop a leaver. Access is blocked at once, and a request opens',
    permission: 'user',
    idempotent: true,
    creates: true,
    input: z.strictObject({
      userId: id,
      ground: z.enum(reportGrounds),
      remarks: paragraph.optional(),
    }),
    output: changeRequest,
  },
  listRequests: {
    route: 'GET /requests',
    summary: 'List change requests',
    permission: administrators,
    input: listQuery(['submittedAt', 'reference', 'kind', 'participant', 'status'], 'desc').extend({
      participantId: id.optional(),
      userId: id.optional(),
      kind: requestKind.optional(),
      status: requestStatus.optional(),
      step: step.optional(),
      timing: z.enum(['overdue']).optional(),
    }),
    output: pageOf(requestSummary),
  },
  getRequest: {
    route: 'GET /requests/{requestId}',
    summary: 'One change request, with its timeline',
    permission: administrators,
    input: z.strictObject({ requestId: id }),
    output: changeRequest,
  },
  getPaper: {
    route: 'GET /requests/{requestId}/papers/{paper}',
    summary: 'A request’s form, hand-over receipt, termination memo or letter, as a PDF',
    permission: administrators,
    input: z.strictObject({
      requestId: id,
      paper: paperName,
      userId: id.optional().describe('Whose receipt'),
    }),
    output: file,
  },
  withdrawRequest: {
    route: 'POST /requests/{requestId}/withdraw',
    summary: 'Withdraw what has not been carried out of a request, or one user’s share of it',
    permission: [...preparerRoles, 'signatory'],
    idempotent: true,
    input: z.strictObject({
      requestId: id,
      userId: id.optional().describe('Whose share. Everyone’s by default'),
      reason: paragraph,
    }),
    output: changeRequest,
  },
  rejectShare: {
    route: 'POST /requests/{requestId}/users/{userId}/reject',
    summary: 'Reject one user’s share of a request, at any step until it is carried out',
    permission: shareRejecters,
    idempotent: true,
    input: z.strictObject({ requestId: id, userId: id, ...decisionBodies.reject.shape }),
    output: changeRequest,
  },
  confirmSamePerson: {
    route: 'POST /users/{userId}/same-person',
    summary: 'Confirm two accounts as one person’s, so that they count as one for every separation of duties',
    permission: ['user-administrator'],
    input: z.strictObject({
      userId: id.describe('A user, or one whom an open request enrols'),
      otherUserId: id,
    }),
    output: nothing,
  },
  listClaimedUsers: {
    route: 'GET /participants/{participantId}/claimed-users',
    summary: 'The users whom an open request is about, and what it does for each',
    permission: administrators,
    input: z.strictObject({ participantId: id }),
    output: z.object({
      items: z.array(
        z.object({
          userId: id,
          requestId: id,
          reference: z.string(),
          aims: z.array(z.enum(aims)).optional(),
          /** Nobody can take its next step, and the caller may record a paper form in its place. */
          mayReplace: z.boolean().optional(),
        }),
      ),
    }),
  },
  uploadAttachment: {
    route: 'POST /attachments',
    summary: 'Upload a PDF, JPEG or PNG of up to 10 MB, to attach to a request within a day',
    permission: preparerRoles,
    creates: true,
    bodyLimit: fileBodyLimit,
    input: z.strictObject({ fileName: line(200), base64: z.string().min(1, 'The file is empty.') }),
    output: attachment,
  },
  downloadAttachment: {
    route: 'GET /attachments/{attachmentId}',
    summary: 'Download an attachment',
    permission: administrators,
    input: z.strictObject({ attachmentId: id }),
    output: file,
  },
  listPickupSlots: {
    route: 'GET /pickup-slots',
    summary: 'The pickup times of the next business days, and the places left at each',
    permission: administrators,
    input: z.strictObject({
      taskId: id.optional().describe('The task that is to be booked, for its warnings'),
    }),
    output: z.object({
      slots: z.array(z.object({ slot: moment, free: count, warning: z.string().optional() })),
    }),
  },
  listPickups: {
    route: 'GET /pickups',
    summary: 'The pickups of one day, or of today',
    permission: administrators,
    input: z.strictObject({ date: date.optional() }),
    output: z.object({ date, items: z.array(pickup) }),
  },
  listOwnPickups: {
    route: 'GET /session/pickups',
    summary: 'Your own pickups that are booked',
    permission: 'user',
    input: z.strictObject({}),
    output: z.object({ items: z.array(pickup) }),
  },
  listRenewals: {
    route: 'GET /renewals',
    summary: 'Live certificates, each with the state of its renewal',
    permission: administrators,
    input: listQuery(['daysLeft', 'holder', 'participant', 'state']).extend({
      participantId: id.optional(),
      state: renewalState.optional(),
      step: step.optional(),
      minDays: days.optional(),
      maxDays: days.optional(),
    }),
    output: pageOf(renewal),
  },
  getRenewalFigures: {
    route: 'GET /renewals/figures',
    summary: 'Counts of live certificates by renewal state, days left, week, participant and step',
    permission: administrators,
    input: z.strictObject({ participantId: id.optional() }),
    output: z.object({
      asOf: moment,
      byState: countByState,
      byDaysLeft: z.array(
        z.object({ minDays: count.nullable(), maxDays: count.nullable(), byState: countByState }),
      ),
      byWeek: z.array(z.object({ from: date, minDays: count, maxDays: count, byState: countByState })),
      byParticipant: z.array(
        z.object({ participantId: id, participantName: z.string(), byState: countByState }),
      ),
      byStep: z.array(z.object({ step, count })),
      overdueTasks: count,
    }),
  },
});
