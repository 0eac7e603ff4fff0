import { activities, lookups, type NewUser } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import type { DeskOptions, Tokens } from '@nross/token';
import { v5 as uuidFrom } from 'uuid';
import type { Perform } from '../running/all-parts';

/** The installation itself acts: there is no officer yet to make a request. */
export const atFounding = { requestId: null, actor: null };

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
export async function foundOfficer(
  perform: Perform,
  user: NewUser,
  tokens: Tokens,
  tokenSerial: string,
  desk?: DeskOptions,
) {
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

  const certify = async (csr: string) => {
    const issued = await perform(activities.issueCertificate, {
      holder,
      tokenSerial,
      csr,
      renews: null,
      cause,
    });
    await perform(activities.recordCertificate, { userId, issued, cause });
    await perform(activities.handOverToken, { serial: issued.serial, collectedBy: holder.username, cause });
    await perform(activities.admitCertificate, { serial: issued.serial, cause });
    return issued;
  };
  const { tokenPassword, adminPassword } = await tokens.personalise(tokenSerial, holder, certify, desk);
  const { passwordId, password } = await perform(lookups.preparePassword, { userId });
  await perform(activities.activatePassword, { userId, passwordId, cause });
  return { holder, password, tokenPassword, adminPassword };
}
