import { lookups, type User } from '@nross/contracts';
import {
  afterLeaving,
  enforce,
  found,
  fullName,
  groundFits,
  groundHolds,
  isEnrolled,
  keepsHolders,
  mayRenew,
  officerRoles,
  removesUser,
  withinGroup,
  type Verdict,
} from '@nross/policy';
import {
  changeOf,
  functionNames,
  invalid,
  subjectOf,
  userNamed,
  type Examination,
  type Examined,
  type Facts,
  type Recheck,
} from './facts';

interface Named {
  user: User;
  field: string;
}

const one = (userId: string, facts: Facts): Named => ({
  user: userNamed(userId, 'content.userId', facts),
  field: 'content.userId',
});
const several = (userIds: string[], facts: Facts): Named[] =>
  userIds.map((id, index) => ({
    user: userNamed(id, `content.userIds.${index}`, facts),
    field: `content.userIds.${index}`,
  }));

/** Someone who has never logged in cannot yet stand in for the last holder of a role. */
export const serving = (users: User[]) =>
  users.filter((user) => user.status === 'active' && user.agreementAcceptedAt);

/** A change of roles leaves a participant its PA and its signatory, and BTr each of its roles. */
export function keepsEveryRole(before: User[], after: User[]): Verdict {
  const active = (users: User[]) => users.filter(({ status }) => status === 'active');
  return (
    keepsHolders(['participant-admin', 'signatory'], active(before), active(after)) ??
    keepsHolders(officerRoles, serving(before), serving(after))
  );
}

function keepsOfficers(users: User[], leaverIds: string[]): Verdict {
  const leavers = users.filter(({ id }) => leaverIds.includes(id));
  return keepsHolders(officerRoles, serving(users), afterLeaving(serving(users), serving(leavers)));
}

function certificateChange(named: Named[], after: string, { calendar }: Facts): Examined {
  const before = ({ certificate }: User) =>
    certificate && certificate.state !== 'revoked'
      ? `On token ${certificate.tokenSerial}, until ${calendar.describe(new Date(certificate.notAfter))}`
      : 'None';
  return {
    subjects: named.map(({ user }) => subjectOf(user)),
    changes: named.flatMap(({ user }) => changeOf(fullName(user), 'Certificate', before(user), after)),
  };
}

export const examineRenewal: Examination<'certificate-renewal'> = ({ userIds }, facts) => {
  const named = several(userIds, facts);
  enforce(
    ...named.map(({ user, field }) =>
      mayRenew(user, facts.now, facts.calendar, facts.policy.renewalDays)?.at(field),
    ),
  );
  return certificateChange(named, 'A new one, on the same token', facts);
};

export const examineReplacement: Examination<'token-replacement' | 'certificate-reissue'> = (
  { kind, userId, ground },
  facts,
) => {
  const named = one(userId, facts);
  enforce(groundHolds(named.user, ground)?.at(named.field));
  const after = `A new one${kind === 'token-replacement' ? ', on another token' : ''} (${ground.replace('-', ' ')})`;
  return certificateChange([named], after, facts);
};

export const examineRevocation: Examination<'certificate-revocation'> = ({ userIds, ground }, facts) => {
  const named = several(userIds, facts);
  enforce(
    groundFits(facts.participant, ground)?.at('content.ground'),
    ...named.map(({ user, field }) => groundHolds(user, ground)?.at(field)),
    // Even a last holder can be stopped at once. Her removal then waits for a successor, at its endorsement.
    removesUser(ground) && facts.channel !== 'report'
      ? keepsOfficers(facts.users, userIds)?.at('content.userIds')
      : undefined,
  );
  if (removesUser(ground))
    return certificateChange(named, `Revoked, and the user removed (${ground})`, facts);
  return certificateChange(named, `Revoked (${ground})`, facts);
};

export const recheckRevocation: Recheck<'certificate-revocation'> = ({ ground }, { users }, shares) => {
  const leaverIds = shares.flatMap((share) => share?.userId ?? []);
  return removesUser(ground) ? [keepsOfficers(users, leaverIds)] : [];
};

export const examineAmendment: Examination<'profile-amendment'> = async ({ userId, add, remove }, facts) => {
  const { user, field } = one(userId, facts);
  const { catalogue, peers } = facts;
  const profile = (await peers.ask(lookups.findProfile, { userId }))?.functions ?? [];
  const group = found(
    facts.groups.find(({ code }) => code === facts.participant.investorType),
    'group profile',
  );
  const complain = (codes: string[], what: string, where: string) =>
    codes.length > 0 ? invalid(`The profile ${what} ${codes.join(', ')}.`, where, 'C.5') : undefined;
  enforce(
    isEnrolled(user)?.at(field),
    add.length + remove.length === 0
      ? invalid('Add or remove at least one function.', 'content.add', 'C.5')
      : undefined,
    withinGroup(add, group)?.at('content.add'),
    complain(
      add.filter((code) => profile.includes(code)),
      'already includes',
      'content.add',
    ),
    complain(
      remove.filter((code) => !profile.includes(code)),
      'does not include',
      'content.remove',
    ),
  );
  const after = [...profile.filter((code) => !remove.includes(code)), ...add];
  return {
    subjects: [subjectOf(user)],
    changes: changeOf(
      fullName(user),
      'Functions',
      functionNames(profile, catalogue),
      functionNames(after, catalogue),
    ),
  };
};

export const examinePasswordReset: Examination<'password-reset'> = ({ userId }, facts) => {
  const { user, field } = one(userId, facts);
  enforce(isEnrolled(user)?.at(field));
  const changes = changeOf(
    fullName(user),
    'Application password',
    user.password.state,
    'A new initial password',
  );
  return { subjects: [subjectOf(user)], changes };
};
