import { lookups } from '@nross/contracts';
import { areNamesakes, fullName, isOfficer, roleTitles } from '@nross/policy';
import { enrolmentIn } from '../kinds/kinds';
import type { ChangeRequest } from '../requests/request.entity';
import type { Rule } from './situation';

/** Only a person can tell that a signature is genuine. A new participant has no signatories to hold it against. */
export function signerCheck({ content, approvedBy, signedBySignatory, participantName }: ChangeRequest) {
  const signed = `The paper form is signed by ${String(approvedBy)}`;
  return signedBySignatory === false && !enrolmentIn(content)?.participant
    ? { passed: false, finding: `${signed}, who is not a present signatory of ${participantName}.` }
    : { passed: null, finding: `${signed}.` };
}

export const signedByStranger: Rule = ({ request }) => {
  const { passed, finding } = signerCheck(request);
  return passed === false ? [finding] : [];
};

export const enrolledAlready: Rule = ({ namesakes }) =>
  namesakes.map(({ of, user, confirmed }) => {
    const account = `${user.username} (${user.roles.map((role) => roleTitles[role]).join(', ')}, at ${user.participantName})`;
    return confirmed
      ? `${of.name} is confirmed as the person who has the account ${account}. The two count as one.`
      : `${of.name} may be enrolled already, as ${account}. If so, confirm the two accounts as one person.`;
  });

/** An enrolment does not show every second account: one may be older than that check, or be renamed afterwards. */
export const actedTwice: Rule = async ({ request: { duties }, tasks, reader, peers }) => {
  const ids = Object.keys(duties);
  const withTreasury = tasks.some(({ step }) => step === 'evaluate' || step === 'endorse');
  if (ids.length < 2 || !withTreasury || !isOfficer(reader)) return [];
  const accounts = await Promise.all(ids.map((userId) => peers.ask(lookups.findUser, { userId })));
  const users = accounts.flatMap((account) => account?.user ?? []);
  return users.flatMap((one, index) =>
    users.slice(index + 1).flatMap((other) => {
      if (duties[one.id] === duties[other.id]) return [];
      const both = `${one.username} and ${other.username} have different duties on this request`;
      if (one.otherAccounts?.includes(other.id)) return `${both}, and are one person. Reject it.`;
      return areNamesakes(one, other)
        ? `${both}, and the same name. If they are one person, confirm that on the user’s page, and reject it.`
        : [];
    }),
  );
};

export const listedTwice: Rule = ({ request, shares }) => {
  const users = (enrolmentIn(request.content)?.users ?? []).filter((_, index) =>
    shares.some(({ position }) => position === index),
  );
  return users
    .filter((user, index) => users.slice(0, index).some((earlier) => areNamesakes(earlier, user)))
    .map((user) => `The form lists ${fullName(user)} twice. One person needs only one account.`);
};

/** Only BTr may know of other participants. */
export const nameIsTaken: Rule = async ({ request: { content, participantId }, reader, peers }) => {
  const name =
    content.kind === 'participant-details' ? content.name : enrolmentIn(content)?.participant?.name;
  if (!name || !isOfficer(reader)) return [];
  return (await peers.ask(lookups.findParticipantsNamed, { name }))
    .filter(({ id }) => id !== participantId)
    .map(
      (other) =>
        `There is a participant named ${other.name} already (short name ${other.shortName}, ${other.status}).`,
    );
};
