import { lookups, type Principal, type RequestContent, type Subject } from '@nross/contracts';
import {
  canBeSeenThrough,
  dutyOfSender,
  requestKinds,
  treasuryId,
  type Duty,
  type Role,
  type Verdict,
} from '@nross/policy';
import type { Facts } from '../kinds/facts';
import { enrolmentIn } from '../kinds/kinds';
import { groundReportedBy } from '../reports/report.entity';
import { removesUsers } from '../requests/content';

/** Whether every step of a form will find somebody. A report blocks access at once, so it is never refused for this. */
export async function hasTakers(
  content: RequestContent,
  named: Subject[],
  { sender, duties }: { sender: Principal; duties: Record<string, Duty> },
  facts: Facts,
): Promise<Verdict> {
  const { participant, users, channel, peers } = facts;
  if (groundReportedBy({ content, channel })) return undefined;
  const subjects = named.map(({ userId }) => userId);
  const [userId, second] = subjects;
  const [treasury, only] = await Promise.all([
    participant.id === treasuryId ? null : peers.ask(lookups.findRoll, { participantId: treasuryId }),
    // In a batch, a bar on one user's step shows when that step opens.
    userId && !second ? peers.ask(lookups.findUser, { userId }) : null,
  ]);
  const duty = dutyOfSender(channel, content.kind);
  return canBeSeenThrough(
    {
      ...{ kind: content.kind, channel, participantId: participant.id, subjects },
      duties: { ...duties, ...(duty && { [sender.id]: duty }) },
      knowsOtherPassword: {
        'application-password': only?.tokenPasswordKnownTo ?? null,
        issue: only?.passwordKnownTo ?? null,
      },
      restores: rolesLetIn(content, subjects, facts),
      removesUsers: removesUsers(content),
    },
    [...users, ...(treasury?.users ?? [])],
  );
}

function rolesLetIn(content: RequestContent, subjects: string[], { users }: Facts): Role[] {
  if (content.kind === 'participant-details') return content.users.flatMap(({ roles = [] }) => roles);
  const { aim } = requestKinds[content.kind];
  const restored = aim === 'password' || aim === 'renew' || aim === 'replace' || aim === 'reissue';
  const people = enrolmentIn(content)?.users ?? users.filter(({ id }) => restored && subjects.includes(id));
  return people.flatMap(({ roles }) => roles);
}
