import type { RequestContent } from '@nross/contracts';
import { aimsOf } from '@nross/policy';

const within = (some: readonly string[], all: readonly string[]) => some.every((one) => all.includes(one));

/** Whether a second form asks the same of a user as the first, and takes away all that the first would. */
export function coversShare(second: RequestContent, first: RequestContent, userId: string): boolean {
  if (!within(aimsOf(first, userId), aimsOf(second, userId))) return false;
  if (first.kind === 'profile-amendment' && second.kind === first.kind)
    return within(first.remove, second.remove);
  if (first.kind !== 'participant-details' || second.kind !== first.kind) return true;
  const [before, after] = [first, second].map(
    ({ users }) => users.find((one) => one.userId === userId)?.roles,
  );
  return !before || within(after ?? [], before);
}

/** Whether a second form lets in no address that the first would shut out. An empty list lets in all. */
export function coversWorkstations(second: RequestContent, first: RequestContent): boolean {
  const [before = [], after = []] = [first, second].map((content) =>
    content.kind === 'participant-details' ? content.workstations : undefined,
  );
  return before.length === 0 || (after.length > 0 && within(after, before));
}
