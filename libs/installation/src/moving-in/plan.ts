import { activities, lookups, type Arguments } from '@nross/contracts';
import { fingerprintOf, keyFingerprintOf } from '@nross/pki';
import { randomPassword, rolesFit, treasuryId, withinGroup } from '@nross/policy';
import type { RowFault } from '@nross/sheets';
import { v5 as uuidFrom } from 'uuid';
import type { Perform } from '../running/all-parts';
import type { LegacyFiles } from './legacy-files';

type InputOf<
  T extends typeof activities.adoptProfiles | typeof activities.adoptTokens | typeof activities.adoptUsers,
> = Omit<Arguments<T>, 'cause'>;

/** What a move would add. Whatever an earlier move added is left out of it. */
export type Plan = InputOf<typeof activities.adoptProfiles> &
  InputOf<typeof activities.adoptTokens> &
  InputOf<typeof activities.adoptUsers> & {
    faults: { participants: RowFault[]; users: RowFault[] };
  };

/** The same name gives the same id, which is how a second run knows its own work. */
const idOf = (name: string) => uuidFrom(name, treasuryId);

async function survey({ users }: LegacyFiles, perform: Perform) {
  const certificates = users.flatMap(({ certificate }) => certificate?.own ?? []);
  const [{ groups }, people, registry] = await Promise.all([
    perform(lookups.findGroups, {}),
    perform(activities.surveyUsers, { usernames: users.map(({ values }) => values.username) }),
    perform(activities.surveyTokens, {
      tokenSerials: users.flatMap(({ values }) => values.tokenSerial ?? []),
      serials: certificates.map(({ serialNumber }) => serialNumber),
      keyFingerprints: certificates.map(({ publicKey }) => keyFingerprintOf(publicKey)),
    }),
  ]);
  return {
    groups: groups.filter(({ code }) => code !== 'treasury'),
    participants: new Map(people.participants.map((participant) => [participant.shortName, participant])),
    idsByUsername: new Map(people.users.map(({ username, id }) => [username, id])),
    /** Who has each thing that only one user may have. */
    owners: new Map<string, string>([
      ...people.users
        .filter(({ status }) => status === 'active')
        .map(({ id, participantId, email }) => [`email ${participantId} ${email}`, id] as const),
      ...registry.tokens
        .filter(({ status }) => status !== 'in-stock')
        .map(({ serial, holderId }) => [`token ${serial}`, holderId ?? ''] as const),
      ...registry.certificates.flatMap(({ serial, keyFingerprint, userId }) => [
        [`serial ${serial}`, userId] as const,
        [`key ${keyFingerprint}`, userId] as const,
      ]),
    ]),
  };
}
type Survey = Awaited<ReturnType<typeof survey>>;

/** Holds the files against what the installation has. It changes nothing. */
export async function planMove(files: LegacyFiles, perform: Perform): Promise<Plan> {
  const plan: Plan = {
    members: [],
    profiles: [],
    tokens: [],
    participants: [],
    users: [],
    faults: { participants: [], users: [] },
  };
  const present = await survey(files, perform);
  for (const entry of files.participants) planParticipant(entry, present, plan);
  for (const entry of files.users) planUser(entry, present, plan);
  return plan;
}

function planParticipant(
  { row, values }: LegacyFiles['participants'][number],
  { groups, participants }: Survey,
  plan: Plan,
): void {
  const id = idOf(`participant ${values.shortName}`);
  const earlier = participants.get(values.shortName);
  const group = groups.find(({ code, name }) =>
    [code, name.toLowerCase()].includes(values.investorType.toLowerCase()),
  );
  if (earlier?.id === id) return;
  if (earlier)
    plan.faults.participants.push({
      row,
      column: 'Short Name',
      cause: `${earlier.name} has this short name.`,
    });
  if (!group)
    plan.faults.participants.push({
      row,
      column: 'Investor Type',
      cause: `there is no group profile “${values.investorType}”. Have it created first.`,
    });
  if (earlier || !group) return;

  const participant = { ...values, id, investorType: group.code, letter: group.letter };
  participants.set(values.shortName, participant);
  plan.participants.push(participant);
  plan.members.push({ participantId: id, groupCode: group.code });
}

function planUser(
  { row, values, certificate }: LegacyFiles['users'][number],
  present: Survey,
  plan: Plan,
): void {
  const { shortName, functions, tokenSerial, tokenModel: model, certificateFile, ...user } = values;
  const { username, givenName, middleName, familyName } = user;
  const userId = idOf(`user ${username}`);
  const refuse = (column: string, cause: string | false | undefined) =>
    cause && plan.faults.users.push({ row, column, cause });
  const claim = (column: string, thing: string, cause: string) => {
    refuse(column, (present.owners.get(thing) ?? userId) !== userId && cause);
    present.owners.set(thing, userId);
  };

  const earlier = present.idsByUsername.get(username);
  if (earlier === userId) return;
  refuse('Username', earlier && `${username} is taken.`);
  const participant = present.participants.get(shortName);
  const group = present.groups.find(({ code }) => code === participant?.investorType);
  if (!participant || !group || participant.status === 'terminated') {
    refuse('Short Name', `there is no participant ${shortName} that users can join.`);
    return;
  }
  const { id: participantId, name: participantName } = participant;
  refuse('Role', rolesFit(user.roles, participantId)?.message);
  refuse('Functions', withinGroup(functions, group)?.message);
  claim(
    'Email',
    `email ${participantId} ${user.email}`,
    'another user of this participant has this address.',
  );
  if (tokenSerial)
    claim('Token Serial', `token ${tokenSerial}`, 'this token is another user’s, or out of use.');
  if (certificate) {
    claim(
      'Certificate File',
      `serial ${certificate.own.serialNumber}`,
      'another user’s certificate has this serial.',
    );
    claim(
      'Certificate File',
      `key ${keyFingerprintOf(certificate.own.publicKey)}`,
      'another user’s certificate has this key.',
    );
  }

  const admission =
    certificate && tokenSerial
      ? {
          serial: certificate.own.serialNumber,
          fingerprint: fingerprintOf(certificate.own),
          tokenSerial,
          notAfter: new Date(certificate.own.validTo).toISOString(),
        }
      : null;
  plan.users.push({ ...user, id: userId, participantId, password: randomPassword(user), admission });
  plan.profiles.push({ participantId, userId, username, functions });
  if (!tokenSerial) return;
  const holder = { userId, username, givenName, middleName, familyName, participantId, participantName };
  plan.tokens.push({
    holder,
    tokenSerial,
    model,
    certificate: certificate ? { pem: String(certificate.own), issuer: String(certificate.issuer) } : null,
  });
}
