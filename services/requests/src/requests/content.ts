import type { RequestContent } from '@nross/contracts';
import { removesUser } from '@nross/policy';
import type { Share } from './share.entity';

/** A change of details is made in one piece, so the users whose shares have been taken back are left out of it. */
export function contentStillAsked(content: RequestContent, shares: Share[]): RequestContent {
  if (content.kind !== 'participant-details') return content;
  const ended = shares.filter(({ stop }) => stop).map(({ userId }) => userId);
  return { ...content, users: content.users.filter(({ userId }) => !ended.includes(userId)) };
}

/** Whether a request would have something left to do with no user's share. */
export function asksBeyondUsers(content: RequestContent): boolean {
  return (
    content.kind === 'participant-details' &&
    Object.keys(content).some((field) => field !== 'kind' && field !== 'users')
  );
}

/** Continuity access is of no use once its period is over. */
export function pointlessAfter(content: RequestContent): Date | null {
  return content.kind === 'continuity-access' ? new Date(content.until) : null;
}

export const removesUsers = (content: RequestContent) => 'ground' in content && removesUser(content.ground);
