import type { Input } from '../operation';
import type { Activities } from './activities';
import type { Cause } from './shapes';

export type ChangeName = Extract<Activities[keyof Activities], { kind: 'change' }>['name'];

/**
 * What tells one call of a `change` activity from another, besides its request and its actor. A call with the same
 * identity is a retry, and gets the first one's result. Name ids and facts only, never wording or a field with a
 * default. Identities are stored, so a row never changes.
 */
const identities: { [N in ChangeName]: (input: Input<Activities[N]>) => unknown[] } = {
  createParticipant: ({ participantId }) => [participantId],
  changeParticipantStatus: ({ participantId, status }) => [participantId, status],
  changeDetails: ({ participantId }) => [participantId],
  grantContinuity: ({ participantId }) => [participantId],
  reserveOrders: ({ participantId }) => [participantId],
  createUser: ({ userId }) => [userId],
  removeUser: ({ userId, ground }) => [userId, ground],
  activatePassword: ({ passwordId }) => [passwordId],
  recordCertificate: ({ issued }) => [issued.serial],
  admitCertificate: ({ serial }) => [serial],
  withdrawAdmission: ({ serial }) => [serial],
  liftBlocks: ({ requestId }) => [requestId],
  noteEnrolled: ({ participantId }) => [participantId],
  noteLiveCertificate: ({ userId }) => [userId],

  saveGroup: ({ group }) => [group.code],
  joinGroup: ({ participantId }) => [participantId],
  changeGroup: ({ participantId }) => [participantId],
  leaveGroup: ({ participantId }) => [participantId],
  createProfile: ({ userId }) => [userId],
  amendProfile: ({ userId }) => [userId],
  removeProfile: ({ userId }) => [userId],

  addTokens: ({ serials }) => serials,
  issueCertificate: ({ holder, tokenSerial, csr }) => [holder.userId, tokenSerial, csr],
  handOverToken: ({ serial, collectedBy }) => [serial, collectedBy],
  revokeCertificate: ({ serial, ground }) => [serial, ground],

  // A resumed workflow asks at another time, and so learns what has become of the task since.
  openTask: ({ userId, sequence, now }) => [userId, sequence, now],
  recordDecision: ({ decision }) => [decision.taskId, decision.receipt.key],
  remind: ({ taskId }) => [taskId],
  escalate: ({ taskId }) => [taskId],
  recordUsername: ({ userId }) => [userId],
  writeMemo: ({ requestId }) => [requestId],
  markWithdrawn: ({ withdrawal }) => [withdrawal.receipt.key, withdrawal.receipt.digest],
  markOvertaken: ({ by }) => ('status' in by ? [by.status] : [by.userId, by.ground]),
  close: ({ requestId, userId }) => [requestId, userId],
  announceRenewal: ({ serial, daysLeft }) => [serial, daysLeft],

  // A move has no request. One that is run again from corrected files is another call.
  adoptProfiles: ({ members, profiles }) => [
    members.map(({ participantId, groupCode }) => [participantId, groupCode]),
    profiles.map(({ userId, username, functions }) => [userId, username, functions]),
  ],
  adoptTokens: ({ tokens }) => tokens.map(({ holder, tokenSerial }) => [holder.userId, tokenSerial]),
  adoptUsers: ({ participants, users }) => [...participants, ...users].map(({ id }) => id),
};

/** `input` has passed the activity's schema. */
export function identityOf(name: string, input: unknown): unknown[] {
  const { requestId, actor } = (input as { cause: Cause }).cause;
  return [requestId, actor?.id ?? null, ...identities[name as ChangeName](input as never)];
}
