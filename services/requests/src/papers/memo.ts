import { found, roleTitles } from '@nross/policy';
import { lastDecision, sheetFor, type CaseFile } from './case-file';
import { reviewOf, signerOf, writeReview } from './review';
import type { Sheet } from './sheet';

/** B.4.5.2.2 */
export function writeMemo(file: CaseFile): Sheet {
  const { request, calendar } = file;
  const { writtenAt, users } = found(request.memo, 'memo');
  const { evaluated, endorsed } = reviewOf(file);
  const revocation = lastDecision(file, 'revoke');

  const sheet = sheetFor(file, file.title, 'B.4.5.2.2')
    .facts([
      ['To', `NRoSS ${roleTitles['system-administrator']}`],
      ['From', [String(evaluated.name), `NRoSS ${evaluated.capacity}`]],
      ['Date', calendar.describe(new Date(writtenAt))],
      ['Subject', `Termination of all users of ${request.participantName}`],
      ['Carried out', revocation && [revocation.decision.by.name, calendar.describe(revocation.at)]],
    ])
    .paragraph(
      `${request.participantName} has been terminated as a participant in NRoSS. Please terminate every user named ` +
        'below and revoke their digital certificates. The tokens need not be surrendered (B.4.5.2.5).',
    )
    .table(
      `Users to terminate (${users.length})`,
      { 'No.': 8, Name: 66, Username: 26 },
      users.map(({ name, username }, index) => [String(index + 1), name, username]),
    );
  return writeReview(sheet, file).signatures([evaluated, found(endorsed, 'endorsement')].map(signerOf));
}
