import { lookups, type NewUser, type User } from '@nross/contracts';
import {
  auditorOnlyReads,
  enforce,
  found,
  fullName,
  Refusal,
  rolesFit,
  roleTitles,
  withinGroup,
  type Role,
  type Verdict,
} from '@nross/policy';
import { DateTime } from 'luxon';
import { randomUUID } from 'node:crypto';
import {
  changeOf,
  claim,
  functionNames,
  invalid,
  type Examination,
  type Examined,
  type Facts,
  type Recheck,
} from './facts';

export const titlesOf = (roles: readonly Role[]) => roles.map((role) => roleTitles[role]);

export const examineEnrolment: Examination<'user-enrolment'> = ({ users }, facts) =>
  examineNewUsers(users, facts);

export const examineOnboarding: Examination<'participant-onboarding'> = async (
  { participant, users },
  facts,
) => {
  const { name, shortName, investorType, representatives, workstations } = participant;
  enforce(await shortNameIsFree(shortName, facts));
  const group = facts.groups.find(({ code }) => code === investorType);
  enforce(
    group && group.code !== 'treasury'
      ? undefined
      : invalid('There is no such investor type.', 'content.participant.investorType', 'C.2'),
    hasAdminAndSignatory(users)
      ? undefined
      : invalid('Name a Participant Admin, and another person as signatory.', 'content.users', 'B.4.3.6'),
  );

  const { subjects, changes, claims = [] } = examineNewUsers(users, facts);
  return {
    about: name,
    subjects,
    claims: [
      claim(`short-name:${shortName}`, `the short name ${shortName}`, 'content.participant.shortName'),
      ...claims,
    ],
    changes: [
      ...changeOf(name, 'Short name', '', shortName),
      ...changeOf(name, 'Investor type', '', group?.name),
      ...changeOf(
        name,
        'Representatives',
        '',
        representatives.map((one) => one.name),
      ),
      ...changeOf(name, 'Workstations', '', workstations),
      ...changes,
    ],
  };
};

export const recheckEnrolment: Recheck<'user-enrolment'> = ({ users }, facts, shares) =>
  users.flatMap(({ email, roles }, index) => {
    const share = shares[index];
    return share ? [emailIsFree(email, facts.users), rolesFitPerson(share.userId, roles, facts.users)] : [];
  });

export const recheckOnboarding: Recheck<'participant-onboarding'> = async (
  { participant, users },
  facts,
  shares,
) => [
  await shortNameIsFree(participant.shortName, facts),
  hasAdminAndSignatory(users.filter((_, index) => shares[index]))
    ? undefined
    : new Refusal(
        'last-holder',
        'The users who remain do not include a Participant Admin, and another person as signatory.',
        { clause: 'B.4.3.6' },
      ),
];

/** The roles of a person's other accounts count too. */
export function rolesFitPerson(userId: string, roles: readonly Role[], users: User[]): Verdict {
  const others = users.filter(
    ({ status, otherAccounts }) => status === 'active' && otherAccounts?.includes(userId),
  );
  return auditorOnlyReads([...roles, ...others.flatMap((other) => other.roles)]);
}

function hasAdminAndSignatory(users: NewUser[]): boolean {
  const signatories = users.filter(({ roles }) => roles.includes('signatory'));
  return users.some(
    (user) => user.roles.includes('participant-admin') && signatories.some((other) => other !== user),
  );
}

async function shortNameIsFree(shortName: string, { peers }: Facts): Promise<Verdict> {
  if (!(await peers.ask(lookups.isShortNameTaken, { shortName }))) return undefined;
  return new Refusal('already-exists', `The short name ${shortName} is taken.`, {
    field: 'content.participant.shortName',
    clause: 'B.2.2.1',
  });
}

function emailIsFree(email: string, users: User[]): Verdict {
  if (!users.some((user) => user.status === 'active' && user.email === email)) return undefined;
  return new Refusal('already-exists', `A user with the address ${email} is enrolled already.`, {
    clause: 'B.2.1',
  });
}

function examineNewUsers(
  newUsers: NewUser[],
  { participant, users, groups, catalogue, calendar, now }: Facts,
): Examined {
  const group = found(
    groups.find(({ code }) => code === participant.investorType),
    'group profile',
  );
  const entries = newUsers.map((user, index) => ({
    ...user,
    userId: randomUUID(),
    name: fullName(user),
    field: `content.users.${index}`,
  }));

  enforce(
    ...entries.flatMap(({ email, roles, functions, clearedOn, field }) => [
      rolesFit(roles, participant.id)?.at(`${field}.roles`),
      withinGroup(functions, group)?.at(`${field}.functions`),
      clearedOn > calendar.dateOf(now)
        ? invalid('The security clearance must have been given already.', `${field}.clearedOn`, 'A.2.1')
        : undefined,
      emailIsFree(email, users)?.at(`${field}.email`),
    ]),
  );
  return {
    subjects: entries.map(({ userId, name }) => ({ userId, name, username: null, certificateSerial: null })),
    claims: entries.map(({ userId, email, field }) =>
      claim(`email:${participant.id}:${email}`, email, `${field}.email`, userId),
    ),
    changes: entries.flatMap(({ name, email, roles, functions, clearedOn }) => [
      ...changeOf(name, 'E-mail', '', email),
      ...changeOf(name, 'Roles', '', titlesOf(roles)),
      ...changeOf(name, 'Functions', '', functionNames(functions, catalogue)),
      ...changeOf(
        name,
        'Security clearance',
        '',
        DateTime.fromISO(clearedOn, { locale: 'en-US' }).toFormat('d MMM yyyy'),
      ),
    ]),
  };
}
