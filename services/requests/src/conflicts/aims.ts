import { aimsOf, asReported, type Aim } from '@nross/policy';
import { kinds } from '../kinds/kinds';
import { isFollowUp } from '../reports/report.entity';
import type { ChangeRequest } from '../requests/request.entity';
import type { Share } from '../requests/share.entity';

export const issues = ({ kind }: ChangeRequest) => kinds[kind].shares === 'handed-over';

/** What a request does for one user, as far as their share has come. */
export function aimsOfShare(
  request: ChangeRequest,
  { userId, stage }: Pick<Share, 'userId' | 'stage'>,
): Aim[] {
  const asked = aimsOf(request.content, userId);
  if (stage !== 'waiting' && issues(request)) return ['collect'];
  return request.channel === 'report' ? asReported(asked, isFollowUp(request)) : asked;
}
