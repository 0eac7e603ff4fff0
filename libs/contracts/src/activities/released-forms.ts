import type { ChangeName } from './identities';

/** Fields in their order. Those that are given by name alone are taken whole. */
type Fields = (string | Record<string, Fields>)[];

const name = ['givenName', 'middleName', 'familyName'];
const representatives = { representatives: ['name'] };
const cause = { cause: ['requestId', { actor: ['id', 'username', 'name'] }] };

/**
 * The first release recorded an effect under a hash of the activity's whole input. This is that input, frozen, so that
 * a field added since leaves the hash as it was. Moving in is left out: it skips by itself what it has done.
 */
const releasedFields: Partial<Record<ChangeName, Fields>> = {
  createParticipant: [
    'participantId',
    { participant: ['name', 'shortName', 'investorType', representatives, 'workstations'] },
    'letter',
  ],
  changeParticipantStatus: ['participantId', 'status'],
  changeDetails: [
    'participantId',
    { changes: ['name', representatives, 'workstations', { users: [...name, 'email', 'roles', 'userId'] }] },
  ],
  grantContinuity: ['participantId', 'from', 'until'],
  reserveOrders: ['participantId', 'count'],
  createUser: [
    'participantId',
    'userId',
    { user: [...name, 'email', 'roles', 'functions', 'clearedOn'] },
    'initials',
    'order',
  ],
  removeUser: ['userId', 'ground'],
  activatePassword: ['userId', 'passwordId'],
  recordCertificate: ['userId', { issued: ['serial', 'fingerprint', 'tokenSerial', 'notAfter'] }],
  admitCertificate: ['serial'],
  withdrawAdmission: ['serial'],
  liftBlocks: ['requestId'],
  noteEnrolled: ['participantId'],
  noteLiveCertificate: ['userId'],
  saveGroup: [{ group: ['code', 'name', 'letter', 'functions', { newFunctions: ['code', 'name'] }] }],
  joinGroup: ['participantId', 'groupCode'],
  leaveGroup: ['participantId'],
  createProfile: ['participantId', 'userId', 'username', 'functions'],
  amendProfile: ['userId', 'add', 'remove'],
  removeProfile: ['userId'],
  addTokens: ['model', 'serials'],
  issueCertificate: [
    { holder: ['userId', 'username', ...name, 'participantId', 'participantName'] },
    ...['tokenSerial', 'csr', 'validDays', 'renews'],
  ],
  handOverToken: ['serial', 'collectedBy'],
  revokeCertificate: ['serial', 'ground'],
  openTask: ['requestId', 'userId', 'step', 'sequence', 'now', 'appointment', 'issuedAt'],
  recordDecision: ['decision', 'result'],
  remind: ['taskId'],
  escalate: ['taskId'],
  recordUsername: ['requestId', 'userId', 'username'],
  writeMemo: ['requestId', { users: ['name', 'username'] }],
  markWithdrawn: ['withdrawal'],
  markOvertaken: ['participantId', { by: ['userId', 'ground', 'status'] }, 'reason'],
  close: ['requestId', 'userId', 'closing'],
  announceRenewal: ['serial', 'daysLeft', 'opensWindow', 'reminds'],
};

/** An activity's input as the first release would have had it, or nothing if it did not have the activity. */
export function releasedFormOf(activity: string, input: unknown): unknown {
  const fields = releasedFields[activity as ChangeName];
  return fields && pick(input, [...fields, cause]);
}

function pick(value: unknown, fields: Fields): unknown {
  if (Array.isArray(value)) return value.map((entry) => pick(entry, fields));
  if (typeof value !== 'object' || value === null) return value;
  const whole = value as Record<string, unknown>;
  return Object.fromEntries(
    fields.flatMap((field) =>
      typeof field === 'string'
        ? [[field, whole[field]]]
        : Object.entries(field).map(([key, inner]) => [key, pick(whole[key], inner)]),
    ),
  );
}
