import { found } from '@nross/policy';
import { kinds } from '../kinds/kinds';
import { sheetFor, type CaseFile } from './case-file';
import { reviewInBrief, reviewOf, signerOf } from './review';
import type { Sheet } from './sheet';

/** C.4: advises a participant of its suspension or termination. */
export function writeLetter(file: CaseFile): Sheet {
  const { content, channel, participantName } = file.request;
  const { reason, letterReference } = found(
    'reason' in content ? { letterReference: undefined, ...content } : null,
    'letter',
  );
  const { status, effect, next } = found(kinds[content.kind].letter, 'letter');
  const endorsement = found(reviewOf(file).endorsed, 'endorsement');
  const initiative = channel === 'treasury' ? 'on the initiative of BTr' : 'at its own request';

  return sheetFor(file, file.title, 'C.4')
    .facts([
      ['To', [participantName, 'For the attention of its signatories and Participant Admins']],
      ['Date', endorsement.when],
      ['Our reference', letterReference],
    ])
    .paragraph('Dear Sir or Madam,')
    .paragraph(
      `We advise you that ${participantName} is ${status} as a participant in NRoSS, ${initiative}, ` +
        `with effect from ${String(endorsement.when)}.`,
    )
    .heading('Reason')
    .paragraph(reason)
    .heading('What this means')
    .paragraph(effect)
    .keepTogether(190)
    .paragraph(next)
    .paragraph('Very truly yours,')
    .signatures([signerOf(endorsement)])
    .paragraph(reviewInBrief(file), 'quiet');
}
