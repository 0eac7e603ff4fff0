import type { ContentOf } from '@nross/contracts';
import {
  addDays,
  enforce,
  fullName,
  isEnrolled,
  periodRemains,
  Refusal,
  rolesFit,
  treasuryId,
  type ParticipantStatus,
  type Verdict,
} from '@nross/policy';
import { rolesFitPerson, titlesOf } from './enrolment';
import {
  changeOf,
  claim,
  functionNames,
  invalid,
  subjectOf,
  userNamed,
  type Examination,
  type Facts,
  type Recheck,
} from './facts';
import { changesOfInvestorType } from './investor-type';
import { keepsEveryRole } from './users';

/** The users' edits, and what is wrong with them. */
function editsOf(content: ContentOf<'participant-details'>, facts: Facts) {
  const edits = content.users.map(({ userId, ...fields }, index) => {
    const field = `content.users.${index}`;
    const user = userNamed(userId, `${field}.userId`, facts);
    return { user, field, roles: fields.roles, after: { ...user, ...fields } };
  });
  const before = facts.users.filter(({ status }) => status === 'active');
  const after = before.map((user) => edits.find((edit) => edit.user === user)?.after ?? user);
  const faults = [
    ...edits.flatMap(({ user, field, roles, after: { id, email } }) => [
      isEnrolled(user)?.at(`${field}.userId`),
      roles &&
        (rolesFit(roles, facts.participant.id) ?? rolesFitPerson(id, roles, after))?.at(`${field}.roles`),
      // Taking an address that another user is giving up in the same request would depend on their order.
      [...before, ...after].some((other) => other.id !== id && other.email === email)
        ? new Refusal('already-exists', `Another user has the address ${email}.`, {
            field: `${field}.email`,
            clause: 'A.1.3',
          })
        : undefined,
    ]),
    keepsEveryRole(before, after)?.at('content.users'),
  ];
  return { edits, faults };
}

export const recheckDetails: Recheck<'participant-details'> = (content, facts, shares) =>
  editsOf({ ...content, users: content.users.filter((_, index) => shares[index]) }, facts).faults;

export const examineDetails: Examination<'participant-details'> = async (content, facts) => {
  const { participant } = facts;
  const { edits, faults } = editsOf(content, facts);

  const names = (people?: { name: string }[]) => people?.map(({ name }) => name);
  const changes = [
    ...changeOf(participant.name, 'Name', participant.name, content.name),
    ...(await changesOfInvestorType(content.investorType, facts)),
    ...changeOf(
      participant.name,
      'Representatives',
      names(participant.representatives) ?? [],
      names(content.representatives),
    ),
    ...changeOf(participant.name, 'Workstations', participant.workstations, content.workstations),
    ...edits.flatMap(({ user, after: edited }) => [
      ...changeOf(fullName(user), 'Name', fullName(user), fullName(edited)),
      ...changeOf(fullName(user), 'E-mail', user.email, edited.email),
      ...changeOf(fullName(user), 'Roles', titlesOf(user.roles), titlesOf(edited.roles)),
    ]),
  ];
  enforce(...faults, changes.length === 0 ? invalid('Nothing would change.', 'content', 'A.1.3') : undefined);
  return {
    about: participant.name,
    subjects: edits.map(({ user }) => subjectOf(user)),
    claims: [
      ...Object.keys(content)
        .filter((field) => field !== 'kind' && field !== 'users')
        .map((field) => claim(`details:${participant.id}:${field}`, participant.name, `content.${field}`)),
      ...edits
        .filter(({ user, after }) => after.email !== user.email)
        .map(({ user, field, after: { email } }) =>
          claim(`email:${participant.id}:${email}`, email, `${field}.email`, user.id),
        ),
    ],
    changes,
  };
};

export const examineStatusChange =
  (
    status: ParticipantStatus,
  ): Examination<'participant-suspension' | 'participant-reinstatement' | 'participant-termination'> =>
  ({ kind, letterReference }, { participant, channel }) => {
    const byTreasury = channel === 'treasury';
    if (byTreasury && !letterReference)
      throw invalid(
        'BTr advises the participant by letter: give its reference.',
        'content.letterReference',
        'C.4',
      );
    return {
      // A participant's own request cannot hold up BTr's.
      claims: [
        claim(
          `${kind}:${participant.id}:${byTreasury ? 'treasury' : 'own'}`,
          participant.name,
          'content.kind',
        ),
      ],
      changes: changeOf(participant.name, 'Status', participant.status, status),
    };
  };

export const examineContinuity: Examination<'continuity-access'> = (
  content,
  { participant, channel, now, calendar, policy },
) => {
  const [from, until] = [new Date(content.from), new Date(content.until)];
  const field = 'content.until';
  const { allParticipants } = content;
  enforce(
    allParticipants && (channel !== 'treasury' || participant.id !== treasuryId)
      ? invalid(
          'Only BTr opens the continuity site for all participants, in a request of its own.',
          'content.allParticipants',
          'A.3',
        )
      : undefined,
    until <= from || until <= now
      ? invalid('The period must end after it begins, and in the future.', field, 'A.3')
      : undefined,
    until > addDays(from, policy.continuityDays)
      ? invalid(`The period may last ${policy.continuityDays} days at most.`, field, 'A.3')
      : undefined,
  );
  const about = allParticipants ? 'All participants' : participant.name;
  // A participant's own request may be waiting for a signatory who cannot log in, and must not hold up BTr's.
  const key = allParticipants ? 'all' : `${participant.id}${channel === 'treasury' ? ':treasury' : ''}`;
  return {
    about,
    claims: [claim(`continuity:${key}`, about, 'content.kind')],
    changes: changeOf(
      about,
      'Continuity site',
      '',
      `From ${calendar.describe(from)} until ${calendar.describe(until)}`,
    ),
  };
};

export const recheckContinuity: Recheck<'continuity-access'> = ({ until }, { now }) => [
  periodRemains(until, now),
];

export const examineGroup: Examination<'group-profile'> = (content, facts) => {
  const [{ code, name, letter, functions, newFunctions }, { participant, groups, catalogue }] = [
    content,
    facts,
  ];
  if (participant.id !== treasuryId)
    throw invalid('A group profile belongs to no participant.', 'participantId', 'C.2');
  const current = groups.find((group) => group.code === code);
  const changes = [
    ...changeOf(name, 'Name', current?.name ?? '', name),
    ...changeOf(name, 'Letter in usernames', current?.letter ?? '', letter),
    ...changeOf(
      name,
      'Functions',
      functionNames(current?.functions ?? [], catalogue),
      functionNames(functions, [...catalogue, ...newFunctions]),
    ),
    ...changeOf(
      name,
      'New in the catalogue',
      [],
      newFunctions.map((added) => `${added.code} (${added.name})`),
    ),
  ];
  enforce(
    ...recheckGroup(content, facts),
    changes.length === 0 ? invalid('Nothing would change.', 'content', 'C.2') : undefined,
  );
  const claims = [
    claim(`group:${code}`, name, 'content.code'),
    claim(`letter:${letter}`, `the letter ${letter}`, 'content.letter'),
    ...newFunctions.map((added, index) =>
      claim(`function:${added.code}`, `the function ${added.code}`, `content.newFunctions.${index}.code`),
    ),
  ];
  return { about: name, claims, changes };
};

export function recheckGroup(
  { code, letter, functions, newFunctions }: ContentOf<'group-profile'>,
  { groups, catalogue }: Facts,
): Verdict[] {
  const current = groups.find((group) => group.code === code);
  const rival = groups.find((group) => group.letter === letter && group !== current);
  const unknown = functions.filter(
    (wanted) => ![...catalogue, ...newFunctions].some((known) => known.code === wanted),
  );
  return [
    current && current.letter !== letter
      ? invalid('A group keeps its letter, which is in its users’ usernames.', 'content.letter', 'B.2.2.2')
      : undefined,
    rival &&
      new Refusal('already-exists', `${rival.name} has the letter ${letter}.`, {
        field: 'content.letter',
        clause: 'B.2.2.2',
      }),
    unknown.length > 0
      ? invalid(`The catalogue has no function ${unknown.join(', ')}.`, 'content.functions', 'C.2')
      : undefined,
    ...newFunctions.map((added, index) =>
      catalogue.some((known) => known.code === added.code)
        ? invalid(`The catalogue has ${added.code} already.`, `content.newFunctions.${index}.code`, 'C.2')
        : undefined,
    ),
  ];
}
