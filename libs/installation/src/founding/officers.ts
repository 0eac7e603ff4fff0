import { activities, lookups, type Cause, type Holder, type NewUser } from '@nross/contracts';
import { staggeredDays, treasuryId } from '@nross/policy';
import type { DeskOptions, Tokens } from '@nross/token';
import { X509Certificate } from 'node:crypto';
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

/** The same officer gets the same id, so each step of her enrolment recognises a repeat. */
const idOf = ({ email }: NewUser) => uuidFrom(`officer ${email}`, treasuryId);

/** Her application password is the last thing that an officer gets. */
export async function isFounded(perform: Perform, user: NewUser): Promise<boolean> {
  const known = await perform(lookups.findUser, { userId: idOf(user) });
  return (known?.user.password.state ?? 'none') !== 'none';
}

/** Enrols one of the first officers and returns their initial passwords, or nothing if an earlier run did. */
export async function foundOfficer(
  perform: Perform,
  user: NewUser,
  token: TokenOrder & { chain?: string[] },
) {
  if (await isFounded(perform, user)) return undefined;
  const [cause, userId, participantId] = [atFounding, idOf(user), treasuryId];
  const holder = await perform(activities.createUser, { participantId, userId, user, cause });
  await perform(activities.createProfile, {
    participantId,
    userId,
    username: holder.username,
    functions: [],
    cause,
  });

  const { tokenPassword, adminPassword } =
    (await finishInstalling(perform, userId, token)) ??
    (await giveCertificate(perform, holder, token, cause));
  const password = await givePassword(perform, userId, cause);
  return { holder, password, tokenPassword, adminPassword };
}

/** A token that was pulled out late has its certificate but not its passwords, and would ask for a second certificate. */
async function finishInstalling(
  perform: Perform,
  userId: string,
  { tokens, tokenSerial, desk, chain }: TokenOrder & { chain?: string[] },
) {
  if (!tokens.driver.hardware || !chain) return undefined;
  const issued = (await perform(lookups.findUser, { userId }))?.user.certificate;
  if (!issued) return undefined;
  const certificate = (await tokens.driver.list()).find(({ serial }) => serial === tokenSerial)?.certificate;
  return certificate &&
    BigInt(`0x${new X509Certificate(certificate).serialNumber}`) === BigInt(`0x${issued.serial}`)
    ? tokens.install(tokenSerial, { certificate, chain }, desk)
    : undefined;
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
