import type { Seat } from '@nross/client';
import { api, type ChangeRequest, type Session } from '@nross/contracts';
import { describeRoles, found, fullName, Refusal } from '@nross/policy';
import { randomInt } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Office } from './office';
import { madeUp } from './papers';

type Say = (line: string) => void;

/** One user's whole story, from a new participant's paper form to revocation, through the public API. */
export async function walkThrough(office: Office, say: Say): Promise<void> {
  const step = (clause: string | null | undefined, text: string) =>
    say(`  ${(clause ?? '').padEnd(12)} ${text}`);
  const carry = async (request: ChangeRequest) => {
    await narrate(office, request.id, step, true);
    return office.carry(request, { onStep: () => narrate(office, request.id, step) });
  };

  say('\n1. A made-up bank is onboarded from a paper form');
  const shortName = `d${randomInt(36 ** 2, 36 ** 3).toString(36)}`;
  const { participantId, users: founders } = await carry(
    await office.record(undefined, {
      kind: 'participant-onboarding',
      participant: {
        name: `Bangko Dasmariñas ${shortName.toUpperCase()} (made up)`,
        shortName,
        investorType: 'dealer',
      },
      agreementSigned: true,
      feesPaid: true,
      users: [
        madeUp('Luz/Bautista/Mercado', ['participant-admin']),
        madeUp('Ramon/Uy/Tolentino', ['signatory']),
      ],
    }),
  );

  say('\n2. Its Participant Admin enrols a trader, who is issued an e-token');
  const trader = madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid']);
  const enrolment = await carry(
    await office.submit(participantId, { kind: 'user-enrolment', users: [trader] }),
  );
  const { userId, username } = found(enrolment.users[0], 'user');

  say('\n3. The trader connects by mutual TLS');
  const seat = await office.seatOf({ username: String(username) });
  const session = await seat.call(api.getSession, {});
  step(
    'B.3.1',
    `${who(session)} replaced the initial e-token password, logged in, and replaced the initial application password.`,
  );
  await tryFunction(seat, session, 'auction.bid', true, step);
  await tryFunction(seat, session, 'settlement.instruct', false, step);

  say('\n4. The trader resigns, and the certificate is revoked');
  await carry(
    await office.submit(participantId, {
      kind: 'certificate-revocation',
      userIds: [userId],
      ground: 'resigned',
    }),
  );
  await tryFunction(seat, session, 'auction.bid', false, step);

  say('\n5. The Auditor reads the story back');
  const auditor = await office.holder('auditor');
  step(
    'B.4.4.2',
    `The audit log holds ${await countEntries(auditor, participantId)} entries about this bank.`,
  );
  const folder = await leaveCertificates(office, auditor, found(founders[0], 'user').userId, userId);
  say(`\nchain.pem, issued.pem (the Participant Admin’s, still valid) and revoked.pem are in ${folder}`);
}

type Step = (clause: string | null | undefined, text: string) => void;

const who = ({ user }: Session) => `${fullName(user)} (${describeRoles(user.roles)}, ${user.username})`;

/** Tells of the submission, or of the latest decision, from the request's own timeline. */
async function narrate(office: Office, requestId: string, step: Step, submission = false): Promise<void> {
  const { timeline } = await office.read(requestId);
  const { actor, summary, clause } = found(
    timeline.findLast(({ type }) => type === (submission ? 'request.submitted' : 'request.decided')),
    'entry',
  );
  const { name, roles } = found(actor && (await office.people.find(actor.username)), 'person');
  const person = `${name} (${describeRoles(roles)})`;
  step(clause, submission ? `${person}: ${summary}` : summary.replace(name, () => person));
}

async function tryFunction(
  seat: Seat,
  session: Session,
  code: string,
  expected: boolean,
  step: Step,
): Promise<void> {
  const refusal = await seat.call(api.decideAccess, { function: code }).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof Refusal) return error.problem;
      throw error;
    },
  );
  if (refusal) step(refusal.clause, `${who(session)} is refused ${code}: ${refusal.detail}`);
  else step('A.2.2', `${who(session)} is allowed ${code}.`);
  if (!refusal !== expected) throw new Error('That is not what the policy says should happen.');
}

/** The log is fed by events, so the last refusal takes a moment to reach it. */
async function countEntries(auditor: Seat, participantId: string): Promise<number> {
  for (let tries = 0; tries < 150; tries++) {
    const { items, total } = await auditor.call(api.listAuditEntries, { participantId });
    if (items.some(({ details }) => details.code === 'token-revoked')) return total;
    await sleep(200);
  }
  throw new Error('The refusal of the revoked e-token has not reached the audit log.');
}

async function leaveCertificates(
  office: Office,
  auditor: Seat,
  validUser: string,
  revokedUser: string,
): Promise<string> {
  const certificateOf = async (userId: string) => {
    const { certificate } = await auditor.call(api.getUser, { userId });
    return auditor.call(api.getCertificate, { serial: found(certificate, 'certificate').serial });
  };
  const [issued, revoked] = [await certificateOf(validUser), await certificateOf(revokedUser)];
  const { folder } = office.stage;
  await mkdir(folder.file('demo'), { recursive: true });
  const files = { 'chain.pem': issued.chain.join(''), 'issued.pem': issued.pem, 'revoked.pem': revoked.pem };
  for (const [name, pem] of Object.entries(files)) await writeFile(folder.file('demo', name), pem);
  return folder.file('demo');
}
