import { activities, lookups, type NewUser } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import type { Tokens } from '@nross/token';
import { randomUUID } from 'node:crypto';
import type { Perform } from './services';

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

/** Enrols one of the first officers, and returns their initial passwords. */
export async function foundOfficer(perform: Perform, user: NewUser, tokens: Tokens, tokenSerial: string) {
  const [cause, userId, participantId] = [atFounding, randomUUID(), treasuryId];
  const holder = await perform(activities.createUser, { participantId, userId, user, cause });
  await perform(activities.createProfile, {
    participantId,
    userId,
    username: holder.username,
    functions: [],
    cause,
  });
  const { passwordId, password } = await perform(lookups.preparePassword, { userId });
  await perform(activities.activatePassword, { userId, passwordId, cause });

  const { tokenPassword, adminPassword } = await tokens.personalise(tokenSerial, holder, async (csr) => {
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
  });
  return { holder, password, tokenPassword, adminPassword };
}
