import { expect, test } from '@jest/globals';
import { activities } from './activities';
import { identityOf } from './identities';

/** Each field holds its own name, so an identity shows which fields it is made of. */
const named = (...names) => Object.fromEntries(names.map((name) => [name, name]));
const receipt = named('key', 'digest');
const input = {
  ...named(
    'participantId',
    'status',
    'userId',
    'ground',
    'passwordId',
    'serial',
    'requestId',
    'tokenSerial',
    'csr',
  ),
  ...named('collectedBy', 'sequence', 'now', 'taskId', 'daysLeft'),
  cause: { requestId: 'request', actor: { id: 'actor' } },
  issued: named('serial'),
  group: named('code'),
  serials: ['serial'],
  holder: named('userId'),
  decision: { taskId: 'taskId', receipt },
  withdrawal: { receipt },
  by: named('userId', 'ground'),
  members: [named('participantId', 'groupCode')],
  profiles: [named('userId', 'username', 'functions')],
  tokens: [{ holder: named('userId'), tokenSerial: 'tokenSerial' }],
  participants: [{ id: 'participantId' }],
  users: [{ id: 'userId' }],
};

// Databases hold hashes of these. Add a line for a new activity, and change none.
const stored = {
  createParticipant: ['participantId'],
  changeParticipantStatus: ['participantId', 'status'],
  changeDetails: ['participantId'],
  grantContinuity: ['participantId'],
  reserveOrders: ['participantId'],
  createUser: ['userId'],
  removeUser: ['userId', 'ground'],
  activatePassword: ['passwordId'],
  recordCertificate: ['serial'],
  admitCertificate: ['serial'],
  withdrawAdmission: ['serial'],
  liftBlocks: ['requestId'],
  noteEnrolled: ['participantId'],
  noteLiveCertificate: ['userId'],
  saveGroup: ['code'],
  joinGroup: ['participantId'],
  changeGroup: ['participantId'],
  leaveGroup: ['participantId'],
  createProfile: ['userId'],
  amendProfile: ['userId'],
  removeProfile: ['userId'],
  addTokens: ['serial'],
  issueCertificate: ['userId', 'tokenSerial', 'csr'],
  handOverToken: ['serial', 'collectedBy'],
  revokeCertificate: ['serial', 'ground'],
  openTask: ['userId', 'sequence', 'now'],
  recordDecision: ['taskId', 'key'],
  remind: ['taskId'],
  escalate: ['taskId'],
  recordUsername: ['userId'],
  writeMemo: ['requestId'],
  markWithdrawn: ['key', 'digest'],
  markOvertaken: ['userId', 'ground'],
  close: ['requestId', 'userId'],
  announceRenewal: ['serial', 'daysLeft'],
  adoptProfiles: [[['participantId', 'groupCode']], [['userId', 'username', 'functions']]],
  adoptTokens: [['userId', 'tokenSerial']],
  adoptUsers: ['participantId', 'userId'],
};

test('each change keeps the identity that its effects are stored under', () => {
  const changes = Object.values(activities).filter(({ kind }) => kind === 'change');
  expect(Object.fromEntries(changes.map(({ name }) => [name, identityOf(name, input)]))).toEqual(
    Object.fromEntries(Object.entries(stored).map(([name, own]) => [name, ['request', 'actor', ...own]])),
  );
  expect(identityOf('markOvertaken', { ...input, by: named('status') })).toEqual([
    'request',
    'actor',
    'status',
  ]);
});
