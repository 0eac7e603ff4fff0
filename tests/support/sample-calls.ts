import { allChecksPass, madeUp, sampleScan } from '@nross/sandbox';
import { Refusal } from '@nross/policy';

const noId = '00000000-0000-4000-8000-000000000000';

/** Well-formed ids of things that do not exist. */
export const nowhere = {
  participantId: noId,
  userId: noId,
  requestId: noId,
  taskId: noId,
  attachmentId: noId,
  certificateSerial: '7F00',
  tokenSerial: 'SW-NONE',
};

/** A well-formed input for each endpoint of the API, about the given things. A test keeps the table complete. */
export function sampleCalls(ids = nowhere) {
  const { participantId, userId, requestId, taskId, attachmentId, certificateSerial, tokenSerial } = ids;
  const [note, reason] = ['A note.', 'A reason.'];
  const list = { search: 'a', order: 'asc', page: 1, pageSize: 5 };
  const users = [madeUp('Ligaya/Sison/Dimaano', ['user'], ['auction.bid'])];
  const form = { content: { kind: 'user-enrolment', users }, remarks: note, attachmentIds: [attachmentId] };
  return {
    getOpenApi: {},
    getInstallation: {},
    checkToken: {},
    logIn: { username: 'nobody', password: 'Wrong-guest-1' },
    logOut: {},
    changePassword: { currentPassword: 'Wrong-guest-1', newPassword: 'short' },
    decideAccess: { function: 'auction.bid' },
    getSession: {},
    challengeToken: {},
    reportTokenPassword: {
      applicationPassword: 'Wrong-guest-1',
      report: {
        nonce: 'none',
        chosenAt: '2026-01-05T01:00:00Z',
        ageSeconds: 0,
        certificate: 'AAAA',
        signature: 'AAAA',
      },
    },
    permitTokenReset: { userId },
    recordTokenReset: { permit: 'none', fingerprint: 'none' },
    listParticipants: list,
    getParticipant: { participantId },
    listUsers: { ...list, participantId },
    getUser: { userId },
    getReadiness: {},
    answerProposal: { proposalId: noId, answer: 'confirm' },
    getCalendar: { year: 2150 },
    setCalendarDay: { date: '2150-03-02', name: 'Half day', hours: { opens: '08:00', closes: '12:00' } },
    clearCalendarDay: { date: '2150-03-02' },
    listGroups: {},
    getProfile: { userId },
    listCertificates: { ...list, participantId, userId },
    getCertificate: { serial: certificateSerial },
    listTokens: { ...list, participantId, holderId: userId },
    getToken: { serial: tokenSerial },
    stockTokens: { model: 'Software token', serials: ['SW-BTR-01'] },
    beginPersonalisation: { csr: 'MIIB' },
    listPersonalisations: {},
    finishPersonalisation: { serial: certificateSerial },
    writeOffToken: { serial: tokenSerial, status: 'lost', note },
    submitRequest: { ...form, participantId },
    reportToken: { userId, ground: 'lost', remarks: note },
    listRequests: { ...list, participantId, userId },
    getRequest: { requestId },
    getPaper: { requestId, paper: 'form' },
    withdrawRequest: { requestId, reason },
    rejectShare: { requestId, userId, reason, falseAlarm: false },
    confirmSamePerson: { userId, otherUserId: userId },
    separateAccount: { userId, reason },
    listClaimedUsers: { participantId },
    uploadAttachment: sampleScan(),
    downloadAttachment: { attachmentId },
    listPickupSlots: {},
    listPickups: { date: '2150-03-02' },
    listOwnPickups: {},
    listRenewals: { ...list, participantId, minDays: 0, maxDays: 1000 },
    getRenewalFigures: { participantId },
    listTasks: list,
    approve: { taskId, note },
    evaluate: { taskId, checks: allChecksPass, initials: [{ email: users[0].email, initials: 'ld' }], note },
    endorse: { taskId, note },
    returnRequest: { taskId, reason },
    reject: { taskId, reason, falseAlarm: false },
    correct: { taskId, ...form },
    createApplicationPassword: { taskId },
    issue: { taskId, tokenSerial, csr: 'MIIB', validDays: 30 },
    bookPickup: { taskId, slot: '2150-03-02T09:00:00+08:00' },
    handOver: { taskId, representative: 'Ligaya Dimaano', identityDocument: 'passport', kit: ['token'] },
    recordNoShow: { taskId, note },
    revoke: { taskId, note },
    createGroup: { taskId, note },
    listAuditEntries: { ...list, participantId, userId, requestId, from: '2020-01-01T00:00:00Z' },
    exportAudit: { first: 1, last: 2 },
    getCheckpoint: {},
    getTemplate: { name: 'enrolment', format: 'csv' },
    previewEnrolment: { base64: btoa('First name,Surname,Email\nLigaya,Dimaano,ld@bank.example') },
    importTokens: { base64: btoa('Serial\nSW-BTR-01'), model: 'Software token', dryRun: true },
    verifySignature: { message: btoa('A message'), signature: btoa('Not a signature') },
    listProfiles: { ...list, participantId },
    exportList: { list: 'users', format: 'csv', participantId },
    listNotifications: list,
    markNotificationsRead: { ids: [noId] },
  };
}

/** The problem that a call is refused with, or `{ status: 200 }` if it goes through. */
export function outcomeOf(call) {
  return call.then(
    () => ({ status: 200 }),
    (error) => {
      if (error instanceof Refusal) return error.problem;
      throw error;
    },
  );
}

/** Calls some endpoints at once, and gives each one's outcome by its name. */
export async function outcomesOf(client, endpoints, calls, more = {}) {
  const entries = endpoints.map(async (one) => [
    one.name,
    await outcomeOf(client.call(one, { ...calls[one.name], ...more })),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

/** The endpoints that were not refused with one of these codes. */
export function namesWithout(outcomes, ...codes) {
  return Object.keys(outcomes).filter((name) => !codes.includes(outcomes[name].code));
}
