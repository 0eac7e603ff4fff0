import type { Paper } from '@nross/contracts';
import { requestKinds, type RequestKind } from '@nross/policy';
import type { ChangeRequest, RequestSubject } from '../requests/request.entity';

const enrolments: RequestKind[] = ['participant-onboarding', 'user-enrolment'];
/** A user's part of these is completed by the hand-over. */
const handedOver: RequestKind[] = [
  ...enrolments,
  'certificate-renewal',
  'token-replacement',
  'certificate-reissue',
];
const advisedByLetter: RequestKind[] = ['participant-suspension', 'participant-termination'];

/** The papers that a request has by now. */
export function papersOf(
  { kind, status, carriedOut, memo }: ChangeRequest,
  subjects: RequestSubject[],
): Paper[] {
  const form = enrolments.includes(kind) ? 'User Enrollment Form' : 'Change Request Form';
  const papers: Paper[] = [{ paper: 'form', userId: null, title: form }];
  if (advisedByLetter.includes(kind) && carriedOut && status !== 'overtaken')
    papers.push({ paper: 'letter', userId: null, title: `${requestKinds[kind].title} letter` });
  if (memo) papers.push({ paper: 'memo', userId: null, title: 'Termination memo' });
  for (const { userId, name, status } of handedOver.includes(kind) ? subjects : []) {
    if (status === 'completed')
      papers.push({ paper: 'receipt', userId, title: `Hand-over receipt for ${name}` });
  }
  return papers;
}
