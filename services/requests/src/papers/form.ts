import type { ContentOf, NewUser } from '@nross/contracts';
import { requestKinds, roleTitles, type Channel } from '@nross/policy';
import { DateTime } from 'luxon';
import { enrolmentIn, kinds } from '../kinds/kinds';
import type { Share } from '../requests/share.entity';
import { sheetFor, type CaseFile } from './case-file';
import { reviewOf, signerOf, writeReview } from './review';
import type { Cell, Sheet } from './sheet';

const channelTitles: Record<Channel, string> = {
  online: 'Submitted online',
  paper: 'Recorded from a signed paper form',
  treasury: 'Started by BTr',
  report: 'A report, which blocked access at once',
  clock: 'Opened by the certificate’s expiry',
};

const grounds = {
  lost: 'The e-token was lost',
  damaged: 'The token is damaged',
  compromised: 'Security has been compromised',
  shared: 'The e-token was shared',
  'both-locked': 'The user’s and the Participant Admin’s token passwords are both locked',
  expired: 'The certificate has expired',
  revoked: 'The certificate was revoked earlier',
  resigned: 'The user has resigned',
  transferred: 'The user has transferred to another department',
  terminated: 'The participant has been terminated',
};

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The User Enrollment Form (B.4.5.1.2), or the Change Request Form. */
export function writeForm(file: CaseFile): Sheet {
  const { request, calendar } = file;
  const { content, revision, status, closedAt } = request;
  const { title, clause } = requestKinds[request.kind];
  const sheet = sheetFor(file, file.title, clause).facts([
    ['Participant', request.participantName],
    ['Request', [title, revision > 1 ? `Revision ${revision}` : null]],
    ['Received', [calendar.describe(request.submittedAt), channelTitles[request.channel]]],
    [
      'Status',
      closedAt ? [`${capitalised(status)} on ${calendar.describe(closedAt)}`, request.reason] : 'Open',
    ],
    ['Ground', 'ground' in content ? grounds[content.ground] : null],
    ['Reason', 'reason' in content ? content.reason : null],
    ['Letter', 'letterReference' in content ? content.letterReference : null],
    ['Remarks', request.remarks],
  ]);

  const enrolment = enrolmentIn(content);
  if (enrolment?.participant) writeParticipant(sheet, enrolment.participant, file);
  if (enrolment) writeUsers(sheet, enrolment.users, file);
  else writeChanges(sheet, file);

  const { approved, evaluated, endorsed } = reviewOf(file);
  const signers = [approved, evaluated, endorsed].filter((signer) => signer !== null);
  writeReview(sheet, file);
  // A request that fell short is not to be signed.
  return status === 'open' || status === 'completed' ? sheet.signatures(signers.map(signerOf)) : sheet;
}

function writeParticipant(
  sheet: Sheet,
  participant: ContentOf<'participant-onboarding'>['participant'],
  { groups }: CaseFile,
): void {
  const { shortName, investorType, representatives, workstations } = participant;
  sheet.heading('New participant').facts([
    ['Short name', shortName],
    ['Investor type', groups.find(({ code }) => code === investorType)?.name ?? investorType],
    ['Representatives', representatives.map(({ name }) => name).join('\n') || 'None'],
    ['Workstations', workstations.join(', ') || 'Any address'],
    ['Conditions', 'The Participation Agreement is signed, and the fees are paid.'],
  ]);
}

function writeUsers(sheet: Sheet, users: NewUser[], { request, subjects, functions }: CaseFile): void {
  const nameOf = (wanted: string) => functions.find(({ code }) => code === wanted)?.name ?? wanted;
  const rows = users.map((user, index): Cell[] => [
    String(index + 1),
    [subjects[index]?.name ?? '', user.email, ...notesOn(subjects[index])],
    user.roles.map((role) => roleTitles[role]).join('\n'),
    user.functions
      .filter((code) => !request.withheld?.includes(code))
      .map(nameOf)
      .join('\n') || 'None',
    DateTime.fromISO(user.clearedOn, { locale: 'en-US' }).toFormat('d MMM yyyy'),
  ]);
  sheet.table(
    `Users to enrol (${users.length})`,
    { 'No.': 7, User: 33, Roles: 18, Functions: 27, 'Cleared on': 15 },
    rows,
  );
}

function writeChanges(sheet: Sheet, { request, subjects }: CaseFile): void {
  // A change names its user by name alone, and two users may share one.
  const userOf = (name: string, index: number) => {
    const namesakes = subjects.filter((subject) => subject.name === name);
    if (namesakes.length === 1) return namesakes[0];
    return kinds[request.kind].shares === 'in-one-piece' ? undefined : subjects[index];
  };
  const rows = request.changes.map(({ subject, field, before, after }, index): Cell[] => [
    [subject, ...notesOn(userOf(subject, index))],
    field,
    before || 'None',
    after || 'None',
  ]);
  sheet.table('Changes asked for', { For: 28, Item: 18, Before: 28, After: 26 }, rows);
}

/** A user's username, and how their share ended if it fell short. */
function notesOn(subject: Share | undefined): string[] {
  if (!subject) return [];
  const { username, status } = subject;
  return [
    username ? `Username ${username}` : '',
    status === 'open' || status === 'completed' ? '' : capitalised(status),
  ];
}
