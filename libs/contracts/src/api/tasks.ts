import { preparerRoles, steps, type Role } from '@nross/policy';
import { z } from 'zod';
import { decisionBodies, issuedCertificate } from '../model/decisions';
import { id, listQuery, pageOf } from '../model/fields';
import { changeRequest, requestKind, step, task } from '../model/requests';
import { endpointsOf } from '../operation';
import { administrators } from './readers';

const reviewers = [...steps.approve.roles, ...steps.evaluate.roles, ...steps.endorse.roles];

type Bodies = typeof decisionBodies;

function decision<A extends keyof Bodies>(action: A, permission: readonly Role[], summary: string) {
  const shape: Bodies[A]['shape'] = decisionBodies[action].shape;
  return {
    route: `POST /tasks/{taskId}/${action}` as const,
    summary,
    permission,
    idempotent: true,
    input: z.strictObject({ ...shape, taskId: id }),
    output: changeRequest,
  };
}

export const taskEndpoints = endpointsOf('requests', {
  listTasks: {
    route: 'GET /tasks',
    summary: 'What you may act on now, most urgent first',
    permission: administrators,
    input: listQuery(['urgency', 'reference', 'participant', 'step']).extend({
      step: step.optional(),
      kind: requestKind.optional(),
    }),
    output: pageOf(task),
  },
  approve: decision('approve', steps.approve.roles, 'Approve a request as the participant’s signatory'),
  evaluate: decision('evaluate', steps.evaluate.roles, 'Record the three checks'),
  endorse: decision('endorse', steps.endorse.roles, 'Endorse a request'),
  returnRequest: decision('return', reviewers, 'Return a request for correction'),
  reject: decision('reject', reviewers, 'Reject a request'),
  correct: decision(
    'correct',
    preparerRoles,
    'Submit a returned request again, which cancels its earlier approvals',
  ),
  createApplicationPassword: {
    ...decision(
      'application-password',
      steps['application-password'].roles,
      'Create an initial application password. It is shown this once',
    ),
    output: z.object({ username: z.string(), password: z.string(), request: changeRequest }),
  },
  issue: {
    ...decision('issue', steps.issue.roles, 'Issue a certificate for the key on a token'),
    output: z.object({ issued: issuedCertificate, request: changeRequest }),
  },
  bookPickup: decision('book-pickup', steps['book-pickup'].roles, 'Book a pickup, or move it'),
  handOver: decision(
    'hand-over',
    steps['hand-over'].roles,
    'Record the hand-over, after which the token logs in',
  ),
  recordNoShow: decision(
    'no-show',
    steps['hand-over'].roles,
    'Record that nobody came, so that the pickup is booked again',
  ),
  revoke: decision('revoke', steps.revoke.roles, 'Revoke, with effect on the next call'),
  createGroup: decision(
    'create-group',
    steps['create-group'].roles,
    'Create or change an approved group profile',
  ),
});
