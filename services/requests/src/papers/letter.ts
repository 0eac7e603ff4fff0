import { found } from '@nross/policy';
import { sheetFor, type CaseFile } from './case-file';
import { reviewInBrief, reviewOf, signerOf } from './review';
import type { Sheet } from './sheet';

const suspension = {
  status: 'suspended',
  effect:
    'While the suspension lasts, none of your users can use any function of NRoSS (C.3.1), and no digital ' +
    'certificate is issued or renewed for them (B.4.5.1.3.2). The suspension itself revokes no certificate: keep ' +
    'the e-tokens secure, and report any that is lost or compromised.',
  next: 'To ask for reinstatement, send a signed Change Request Form to the NRoSS User Administrator.',
};

const termination = {
  status: 'terminated',
  effect:
    'Your User Profile is removed (C.3.2), and none of your users can enter NRoSS. Their digital certificates are ' +
    'revoked remotely, so the tokens need not be surrendered (B.4.5.2.5).',
  next: 'The termination is final. Please address any question to the NRoSS User Administrator.',
};

/** C.4: advises a participant of its suspension or termination. */
export function writeLetter(file: CaseFile): Sheet {
  const { content, channel, participantName } = file.request;
  const { reason, letterReference } = found(
    content.kind === 'participant-suspension' || content.kind === 'participant-termination' ? content : null,
    'letter',
  );
  const { status, effect, next } = content.kind === 'participant-suspension' ? suspension : termination;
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
