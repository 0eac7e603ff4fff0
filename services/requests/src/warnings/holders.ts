import type { User } from '@nross/contracts';
import {
  actingAuditors,
  afterLeaving,
  areOnePerson,
  countPeople,
  fullName,
  officerRoles,
  removesUser,
  roleTitles,
  treasuryId,
  type Role,
} from '@nross/policy';
import { serving } from '../kinds/users';
import type { Rule, Situation } from './situation';

/** The participant's users as they are, and as the request would leave them. Null if it takes no role away. */
async function rollsOf({ request: { content }, shares, users }: Situation) {
  const removes = 'ground' in content && removesUser(content.ground);
  const edits = content.kind === 'participant-details' ? content.users.filter(({ roles }) => roles) : [];
  if (!removes && edits.length === 0) return null;
  const before = (await users()).filter(({ status }) => status === 'active');
  const named = before.filter(({ id }) => shares.some(({ userId }) => userId === id));
  if (removes) return { before, after: afterLeaving(before, named), leavers: named };
  const after = before.map((user) => {
    const edit = named.includes(user) ? edits.find(({ userId }) => userId === user.id) : undefined;
    return { ...user, roles: edit?.roles ?? user.roles };
  });
  return { before, after, leavers: [] };
}

const count = (users: User[], role: Role) => countPeople(users.filter(({ roles }) => roles.includes(role)));

/** B.4.3.6: a leaver is removed even so, and the participant must name another. */
export const lastHolderLeaves: Rule = async (situation) => {
  const rolls = situation.participant?.status === 'terminated' ? null : await rollsOf(situation);
  return (['participant-admin', 'signatory'] as const)
    .filter((role) => rolls && count(rolls.before, role) > 0 && count(rolls.after, role) === 0)
    .map(
      (role) =>
        `This leaves ${situation.request.participantName} with no ${roleTitles[role]}. ` +
        'Until it names another, its requests must come on a signed paper form (B.4.3.6).',
    );
};

export const leaverKeepsAccount: Rule = async (situation) => {
  const { after = [], leavers = [] } = (await rollsOf(situation)) ?? {};
  return after
    .filter((user) => leavers.some((leaver) => areOnePerson(leaver, user)))
    .map((user) => `${fullName(user)} also has the account ${user.username}, which this does not remove.`);
};

/** With one holder, a locked password or a lost token stops every request that needs the role. */
export const fewOfficersRemain: Rule = async (situation) => {
  const rolls = await rollsOf(situation);
  if (!rolls) return [];
  return officerRoles.flatMap((role) => {
    const [before, after] = [count(serving(rolls.before), role), count(serving(rolls.after), role)];
    if (after >= Math.min(before, 2)) return [];
    return `This leaves BTr with ${after === 0 ? 'no' : 'only one'} ${roleTitles[role]}. Each role should have two holders.`;
  });
};

/** An earlier version allowed it. BTr is reminded on each request about its own officers. */
export const auditorActs: Rule = async ({ request, users }) =>
  actingAuditors(request.participantId === treasuryId ? await users() : []).map(
    (user) =>
      `${fullName(user)} (${user.username}) is an Auditor and holds an acting role too. One of them must be taken away.`,
  );
