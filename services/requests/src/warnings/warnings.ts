import { lookups, type User } from '@nross/contracts';
import { isGoing } from '../requests/share.entity';
import { cannotBeEndorsed, functionsWithheld } from './changed-facts';
import { auditorActs, fewOfficersRemain, lastHolderLeaves, leaverKeepsAccount } from './holders';
import { renewalComesLate } from './lapses';
import { actedTwice, enrolledAlready, listedTwice, nameIsTaken, signedByStranger } from './people';
import { revokedMeanwhile } from './returned';
import type { Rule, Situation } from './situation';
import { nobodyCanTakeIt } from './stranded';

// prettier-ignore
const rules: Rule[] = [
  nobodyCanTakeIt,
  cannotBeEndorsed,
  revokedMeanwhile,
  functionsWithheld,
  signedByStranger,
  enrolledAlready,
  actedTwice,
  listedTwice,
  nameIsTaken,
  lastHolderLeaves,
  leaverKeepsAccount,
  fewOfficersRemain,
  auditorActs,
  renewalComesLate,
];

/** Warnings are worked out at each reading, so they follow the facts. A request that has ended has none. */
export async function warningsOf(known: Omit<Situation, 'users'>): Promise<string[]> {
  const { request, shares, peers } = known;
  if (request.status !== 'open' || request.stop) return [];
  let roll: Promise<User[]> | undefined;
  const users = () =>
    (roll ??= peers
      .ask(lookups.findRoll, { participantId: request.participantId })
      .then((found) => found?.users ?? []));
  const situation = { ...known, shares: shares.filter(isGoing), users };
  return (await Promise.all(rules.map(async (rule) => rule(situation)))).flat();
}
