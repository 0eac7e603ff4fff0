import { lookups, type NewUser } from '@nross/contracts';
import {
  enforce,
  found,
  fullName,
  Refusal,
  rolesFit,
  roleTitles,
  withinGroup,
  type Role,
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
} from './facts';

export const titlesOf = (roles: readonly Role[]) => roles.map((role) => roleTitles[role]);

export const examineEnrolment: Examination<'user-enrolment'> = ({ users }, facts) =>
  examineNewUsers(users, facts);

export const examineOnboarding: Examination<'participant-onboarding'> = async (
  { participant, users },
  facts,
) => {
  const { name, shortName, investorType, representatives, workstations } = participant;
  if (await facts.peers.ask(lookups.isShortNameTaken, { shortName })) {
    throw new Refusal('already-exists', `The short name ${shortName} is taken.`, {
      field: 'content.participant.shortName',
      clause: 'B.2.2.1',
    });
  }
  const group = facts.groups.find(({ code }) => code === investorType);
  const signatories = users.filter(({ roles }) => roles.includes('signatory'));
  const hasBoth = users.some(
    (user) => user.roles.includes('participant-admin') && signatories.some((other) => other !== user),
  );
  enforce(
    group && group.code !== 'treasury'
      ? undefined
      : invalid('There is no such investor type.', 'content.participant.investorType', 'C.2'),
    hasBoth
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

function examineNewUsers(
  newUsers: NewUser[],
  { participant, users, groups, catalogue, calendar, now }: Facts,
): Examined {
  const group = found(
    groups.find(({ code }) => code === participant.investorType),
    'group profile',
  );
  const taken = new Set(users.filter(({ status }) => status === 'active').map(({ email }) => email));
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
      taken.has(email)
        ? new Refusal('already-exists', `A user with the address ${email} is enrolled already.`, {
            field: `${field}.email`,
            clause: 'B.2.1',
          })
        : undefined,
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
