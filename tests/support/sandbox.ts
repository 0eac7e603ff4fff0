import { afterAll, beforeAll } from '@jest/globals';
import { DataFolder } from '@nross/installation';
import { madeUp, Office } from '@nross/sandbox';
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

export { refusalOf } from '@nross/testing/refusals';

export async function officeOf(path) {
  const folder = new DataFolder(path);
  return Office.of(folder, (await folder.readEndpoints()).gateway);
}

/** The office of the sandbox that the end-to-end tests share. Each test file onboards banks of its own. */
export function useSharedOffice(receive) {
  let office;
  beforeAll(async () => receive((office = await officeOf(process.env.NROSS_TEST_DATA))));
  afterAll(() => office.dismiss());
}

export function onboardingForm(users = [], participant = {}) {
  const shortName = `t${randomInt(36 ** 2, 36 ** 3).toString(36)}`;
  return {
    kind: 'participant-onboarding',
    participant: { name: `Bangko Parañaque ${shortName}`, shortName, investorType: 'dealer', ...participant },
    agreementSigned: true,
    feesPaid: true,
    users: [
      madeUp('Luz/Bautista/Mercado', ['participant-admin']),
      madeUp('Ramon/Uy/Tolentino', ['signatory']),
      ...users,
    ],
  };
}

/** A made-up bank with an admin, a signatory and the given users, each as `{ userId, username, name }`. */
export async function onboardBank(office, users = [], { participant, ...course } = {}) {
  const request = await office.carry(
    await office.record(undefined, onboardingForm(users, participant)),
    course,
  );
  const [admin, signatory, ...others] = request.users;
  return {
    id: request.participantId,
    shortName: request.content.participant.shortName,
    admin,
    signatory,
    users: others,
  };
}

/** Repeats a check until it passes, for what follows from an event or a timer. */
export async function eventually(check, seconds = 30) {
  for (const giveUp = Date.now() + seconds * 1000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > giveUp) throw error;
    }
  }
}
