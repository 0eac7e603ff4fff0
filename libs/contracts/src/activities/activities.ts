import { z } from 'zod';
import { decisionBodies, issuedCertificate } from '../model/decisions';
import { id, moment, nothing } from '../model/fields';
import { actor, participantStatus } from '../model/people';
import { ending } from '../model/registries';
import { detailChanges, groupDefinition, newParticipant, newUser } from '../model/request-content';
import { memo, requestKind, step } from '../model/requests';
import { operations } from '../operation';
import {
  type Closing,
  type Decided,
  type Decision,
  type DecisionResult,
  type RequestFacts,
  type OpenTask,
  type Stop,
  type Timers,
  type Withdrawal,
} from '../workflows';
import { adoptionActivities } from './adoption';
import { change, functions, holder, read, returning, serial } from './shapes';

/** Passes only between the requests service and its own workflows, in authenticated payloads. */
const typed = z.custom;

/** Who is logged as having made it, in place of the last person to decide (B.2.2, C.1.1.1). */
const madeBy = actor.optional();

const place = { requestId: id, userId: id.nullable() };

/** What workflows ask of services, on the owner's task queue, and what the CLI performs directly. */
export const activities = {
  ...operations('change', 'identity', {
    createParticipant: change({ participantId: id, participant: newParticipant, letter: z.string(), madeBy }),
    changeParticipantStatus: change({ participantId: id, status: participantStatus }),
    /** `letter` is that of a new investor type. */
    changeDetails: change({ participantId: id, changes: detailChanges, letter: z.string().optional() }),
    grantContinuity: change({
      participantId: id,
      from: moment,
      until: moment,
      allParticipants: z.boolean().optional(),
    }),
    /** Sets numbers aside, so that users who are created side by side are numbered as their form lists them. */
    reserveOrders: returning({ participantId: id, count: z.int() }, z.object({ first: z.int() })),
    createUser: returning(
      {
        participantId: id,
        userId: id,
        user: newUser,
        initials: z.string().optional(),
        order: z.int().optional(),
        madeBy,
      },
      holder,
    ),
    removeUser: change({ userId: id, ground: ending }),
    activatePassword: change({ userId: id, passwordId: id }),
    recordCertificate: change({
      userId: id,
      issued: issuedCertificate.omit({ notice: true, certificate: true, chain: true }),
    }),
    admitCertificate: change({ serial }),
    withdrawAdmission: change({ serial }),
    liftBlocks: change({ requestId: id }),
    // These two change nothing, but their answers are kept, so that a resumed workflow takes the same turn.
    noteEnrolled: returning(
      { participantId: id },
      z.array(z.object({ userId: id, name: z.string(), username: z.string() })),
    ),
    noteLiveCertificate: returning({ userId: id }, z.object({ live: z.boolean() })),
  }),
  ...operations('read', 'identity', {
    /** Refuses unless the user may be given a certificate now. */
    confirmHolder: read({ userId: id, kind: requestKind }, holder),

    /** Even if it no longer admits them: a revocation that was cut short has yet to reach the CA. */
    findLatestCertificate: read({ userId: id }, serial.nullable()),
    /** Refuses unless this is the user, or a listed representative. */
    confirmCollector: read(
      { userId: id, representative: z.string().optional() },
      z.object({ name: z.string() }),
    ),
  }),
  ...adoptionActivities,
  ...operations('change', 'profiles', {
    saveGroup: change({ group: groupDefinition }),
    joinGroup: returning(
      { participantId: id, groupCode: z.string(), madeBy },
      z.object({ letter: z.string() }),
    ),
    changeGroup: change({ participantId: id, groupCode: z.string() }),
    leaveGroup: change({ participantId: id }),
    createProfile: change({ participantId: id, userId: id, username: z.string(), functions, madeBy }),
    amendProfile: change({ userId: id, add: functions, remove: functions }),
    removeProfile: change({ userId: id }),
  }),
  ...operations('read', 'profiles', {
    readLetter: read({ groupCode: z.string() }, z.string()),
  }),
  ...operations('change', 'certificate-authority', {
    addTokens: change({ model: z.string(), serials: z.array(serial) }),
    issueCertificate: returning(
      { holder, ...decisionBodies.issue.shape, renews: serial.nullable() },
      issuedCertificate,
    ),
    handOverToken: change({ serial, collectedBy: z.string() }),
    revokeCertificate: returning({ serial, ground: ending }, z.object({ gone: z.boolean().optional() })),
  }),
  ...operations('read', 'certificate-authority', {
    /** The live certificate that a request has issued to a user, whether or not that decision was recorded. */
    findIssued: read({ requestId: id, userId: id }, serial.nullable()),
  }),

  ...operations('change', 'requests', {
    openTask: returning(
      {
        ...place,
        step,
        sequence: z.int(),
        now: z.number(),
        appointment: z.boolean(),
        issuedAt: z.number().optional(),
      },
      typed<{ task: OpenTask } | { stopped: Closing } | { decided: Decided }>(),
    ),
    recordDecision: change({ decision: typed<Decision>(), result: typed<DecisionResult>() }),
    remind: change({ taskId: id }),
    escalate: change({ taskId: id }),
    recordUsername: change({ requestId: id, userId: id, username: z.string() }),
    writeMemo: change({ requestId: id, users: memo.shape.users }),
    markWithdrawn: returning({ withdrawal: typed<Withdrawal>() }, typed<Stop[]>()),
    /** Stops the participant's other requests that cannot go on: after a user's revocation, or in a new status. */
    markOvertaken: returning(
      {
        participantId: id,
        by: z.union([z.object({ userId: id, ground: ending }), z.object({ status: participantStatus })]),
        reason: z.string(),
      },
      typed<Stop[]>(),
    ),
    close: change({ ...place, closing: typed<Closing>() }),
    /** `daysLeft` tells one reminder from the next, which would otherwise be taken for a retry. */
    announceRenewal: change({ serial, daysLeft: z.int(), opensWindow: z.boolean(), reminds: z.boolean() }),
  }),
  ...operations('read', 'requests', {
    /** Recorded histories hold this name. */
    readDossier: read({ requestId: id, kind: requestKind }, typed<RequestFacts>()),
    /** Makes the decision the task's one winner, before its effect. Refuses if the task has ended, or may not go on. */
    reserveTask: read({ taskId: id, personId: id, otherAccounts: z.array(id).optional() }, nothing),
    /** After a refused effect. Says how the task ends, if it was stopped meanwhile. */
    releaseTask: read({ taskId: id }, typed<Closing>().nullable()),
    /** A closed day or a suspension may have moved them. */
    readTimers: read({ taskId: id, now: z.number() }, typed<Timers>()),
    planRenewal: read(
      { notAfter: moment },
      z.object({
        notices: z.array(
          z.object({ at: z.number(), daysLeft: z.int(), opensWindow: z.boolean(), reminds: z.boolean() }),
        ),
      }),
    ),
    /** Safe to repeat: one certificate opens one request. */
    openExpiryRevocation: read({ serial }, nothing),
  }),
};
export type Activities = typeof activities;
