import type { identityDocuments, kitItems } from '@nross/contracts';
import { found, requestKinds, roleTitles } from '@nross/policy';
import { lastDecision, sheetFor, type CaseFile } from './case-file';
import { reviewInBrief } from './review';
import type { Sheet } from './sheet';

const documentTitles: Record<(typeof identityDocuments)[number], string> = {
  passport: 'Passport',
  'national-id': 'National ID',
  'drivers-licence': 'Driver’s licence',
  umid: 'UMID card',
  'company-id': 'Company ID',
};

const kitTitles: Record<(typeof kitItems)[number], string> = {
  token: 'E-token',
  'token-password': 'Initial e-token password',
  'admin-password': 'Participant Admin’s password for the e-token',
  installer: 'Client software installer',
  guide: 'User’s guide',
};

/** A desk fetches the root over a connection that it cannot yet trust, and checks it against this paper. */
function rootOf({ rootFingerprint: fingerprint }: CaseFile): [string, string][] {
  return fingerprint ? [['Root’s SHA-256', `${fingerprint.slice(0, 48)}\n${fingerprint.slice(48)}`]] : [];
}

/** B.4.6.1.2 */
export function writeReceipt(file: CaseFile): Sheet {
  const { request, calendar } = file;
  const user = found(file.subjects[0], 'user');
  const issue = found(lastDecision(file, 'issue'), 'certificate');
  const issued = found(issue.result.issued, 'certificate');
  const { at, decision, result } = found(lastDecision(file, 'hand-over'), 'hand-over');
  const { representative, identityDocument, kit } = decision.details;
  const collector = result.collectedBy ?? user.name;
  const capacity = representative ? 'Authorised representative' : 'The user, in person';

  return sheetFor(file, 'Hand-over receipt', 'B.4.6.1.2')
    .facts([
      ['Participant', request.participantName],
      ['User', [user.name, `Username ${String(user.username)}`]],
      ['Request', [requestKinds[request.kind].title, reviewInBrief(file)]],
      ['Token serial', issued.tokenSerial],
      ['Certificate serial', issued.serial],
      ['Valid until', calendar.describe(new Date(issued.notAfter))],
      ['Issued by', [issue.decision.by.name, calendar.describe(issue.at)]],
      ...rootOf(file),
    ])
    .heading('Hand-over')
    .facts([
      ['Received by', [collector, capacity]],
      ['Identity document', documentTitles[identityDocument]],
      ['Kit', kit.map((item) => kitTitles[item]).join('\n')],
      ['Handed over by', [decision.by.name, calendar.describe(at)]],
    ])
    .keepTogether(125)
    .paragraph(
      'I have received the kit listed above. The e-token is for the named user alone (B.4.3.1), who must replace ' +
        'the initial passwords at the first login (B.3.1). Its loss or compromise must be reported at once (B.4.3.5).',
    )
    .signatures([
      [collector, capacity, 'Signature and date'],
      [decision.by.name, roleTitles['system-administrator'], 'Signature and date'],
    ]);
}
