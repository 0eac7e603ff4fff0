import { activities, lookups, type Cause, type Holder, type NewUser } from '@nross/contracts';
import { staggeredDays, treasuryId } from '@nross/policy';
import type { DeskOptions, Tokens } from '@nross/token';
import { v5 as uuidFrom } from 'uuid';
import type { Perform } from '../running/all-parts';

/** The installation itself acts: there is no officer yet to make a request. */
export const atFounding = { requestId: null, actor: null };

/** The token that an officer's certificate goes on. */
export interface TokenOrder {
  tokens: Tokens;
  tokenSerial: string;
  desk?: DeskOptions;
  validDays?: number;
}

export async function foundTreasury(perform: Perform, name: string): Promise<void> {
  const cause = atFounding;
  const group = { code: 'treasury', name: 'Treasury', letter: 't', functions: [] };
  await perform(activities.saveGroup, { group, cause });
  await perform(activities.joinGroup, { participantId: treasuryId, groupCode: group.code, cause });
  const participant = { name, shortName: 'btr', investorType: group.code };
  await perform(activities.createParticipant, {
    participantId: treasuryId,
    participant,
    letter: group.letter,
    cause,
  });
}

/** Enrols one of the first officers and returns their initial passwords, or nothing if an earlier run did. */
export async function foundOfficer(perform: Perform, user: NewUser, token: TokenOrder) {
  // The same officer gets the same id, so each step below recognises a repeat.
  const [cause, userId, participantId] = [
    atFounding,
    uuidFrom(`officer ${user.email}`, treasuryId),
    treasuryId,
  ];
  const holder = await perform(activities.createUser, { participantId, userId, user, cause });
  if ((await perform(lookups.findUser, { userId }))?.user.password.state !== 'none') return undefined;
  await perform(activities.createProfile, {
    participantId,
    userId,
    username: holder.username,
    functions: [],
    cause,
  });

  const { tokenPassword, adminPassword } = await giveCertificate(perform, holder, token, cause);
  const password = await givePassword(perform, userId, cause);
  return { holder, password, tokenPassword, adminPassword };
}

/** How long each of the first officers' certificates lasts, so that the holders of one role never expire together. */
export function staggered<T extends Pick<NewUser, 'roles'>>(officers: T[], lifetime: number) {
  return (officer: T) => {
    const holders = officers.filter(({ roles }) => roles[0] === officer.roles[0]);
    return staggeredDays(lifetime, holders.indexOf(officer), holders.length);
  };
}

/** Issues a certificate on a token, and hands it over. Returns the token's passwords. */
export function giveCertificate(
  perform: Perform,
  holder: Holder,
  { tokens, tokenSerial, desk, validDays }: TokenOrder,
  cause: Cause,
) {
  const certify = async (csr: string) => {
    const order = { holder, tokenSerial, csr, validDays, renews: null, cause };
    const issued = await perform(activities.issueCertificate, order);
    await perform(activities.recordCertificate, { userId: holder.userId, issued, cause });
    await perform(activities.handOverToken, { serial: issued.serial, collectedBy: holder.username, cause });
    await perform(activities.admitCertificate, { serial: issued.serial, cause });
    return issued;
  };
  return tokens.personalise(tokenSerial, holder, certify, desk);
}

/** Returns a new initial password, which also unlocks the account. */
export async function givePassword(perform: Perform, userId: string, cause: Cause): Promise<string> {
  const { passwordId, password } = await perform(lookups.preparePassword, { userId });
  await perform(activities.activatePassword, { userId, passwordId, cause });
  return password;
}
