import type { Paper } from '@nross/contracts';
import { requestKinds } from '@nross/policy';
import { kinds } from '../kinds/kinds';
import type { ChangeRequest } from '../requests/request.entity';
import type { Share } from '../requests/share.entity';

/** The papers that a request has by now. */
export function papersOf({ kind, status, carriedOut, memo }: ChangeRequest, shares: Share[]): Paper[] {
  const handling = kinds[kind];
  const form = handling.enrols ? 'User Enrollment Form' : 'Change Request Form';
  const papers: Paper[] = [{ paper: 'form', userId: null, title: form }];
  if (handling.letter && carriedOut && status !== 'overtaken')
    papers.push({ paper: 'letter', userId: null, title: `${requestKinds[kind].title} letter` });
  if (memo) papers.push({ paper: 'memo', userId: null, title: 'Termination memo' });
  for (const { userId, name, status } of handling.shares === 'handed-over' ? shares : []) {
    if (status === 'completed')
      papers.push({ paper: 'receipt', userId, title: `Hand-over receipt for ${name}` });
  }
  return papers;
}
