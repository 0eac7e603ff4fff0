import { lookups, type Change } from '@nross/contracts';
import { fullName, treasuryId } from '@nross/policy';
import { changeOf, functionNames, invalid, type Facts } from './facts';

/** C.2: what a new investor type changes. Usernames and tokens stay, and the functions that its group lacks go. */
export async function changesOfInvestorType(code: string | undefined, facts: Facts): Promise<Change[]> {
  const { participant, users, groups, catalogue, peers } = facts;
  if (code === undefined || code === participant.investorType) return [];
  const field = 'content.investorType';
  if (participant.id === treasuryId) throw invalid('BTr has no investor type to change.', field, 'C.2');
  const [before, after] = [participant.investorType, code].map((one) =>
    groups.find((group) => group.code === one),
  );
  if (!after || code === 'treasury') throw invalid('There is no such investor type.', field, 'C.2');

  const names = (codes: string[] = []) => functionNames(codes, catalogue);
  const profiles = await peers.ask(lookups.findProfiles, { participantId: participant.id });
  return [
    ...changeOf(participant.name, 'Investor type', before?.name ?? participant.investorType, after.name),
    ...changeOf(
      participant.name,
      'Functions open to its users',
      names(before?.functions),
      names(after.functions),
    ),
    ...users.flatMap((user) => {
      const held = profiles.find(({ userId }) => userId === user.id)?.functions ?? [];
      const kept = held.filter((one) => after.functions.includes(one));
      return changeOf(fullName(user), 'Functions', names(held), names(kept));
    }),
  ];
}
