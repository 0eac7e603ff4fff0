import { activities } from '@nross/contracts';
import { fullName } from '@nross/policy';
import { refuseRows, writeSheet } from '@nross/sheets';
import { writeFile } from 'node:fs/promises';
import { atFounding as cause } from '../founding/officers';
import type { Perform } from '../running/all-parts';
import { inFile, type LegacyFiles } from './legacy-files';
import { planMove, type Plan } from './plan';

/** Checks the files against the running installation, and counts what a move would add. Changes nothing yet. */
export async function prepareMove(files: LegacyFiles, perform: Perform) {
  const plan = await planMove(files, perform);
  await inFile(String(files.participantsFile), () => refuseRows(plan.faults.participants));
  await inFile(files.usersFile, () => refuseRows(plan.faults.users));

  const { participants, users, tokens } = plan;
  return {
    added: {
      participants: participants.length,
      users: users.length,
      tokens: tokens.length,
      certificates: tokens.filter(({ certificate }) => certificate).length,
    },
    earlier: {
      participants: files.participants.length - participants.length,
      users: files.users.length - users.length,
    },
    carryOut: (passwordsFile: string) => carryOut(plan, passwordsFile, perform),
  };
}

/** Each service adopts its records in one transaction. Nobody has access until the last, so a move that is cut short is only run again. */
async function carryOut(
  { members, profiles, tokens, participants, users }: Plan,
  passwordsFile: string,
  perform: Perform,
): Promise<void> {
  const rows = users.map((user) => [user.username, fullName(user), user.email, user.password]);
  const { base64 } = await writeSheet(
    'passwords',
    'csv',
    ['Username', 'Name', 'Email', 'Initial Application Password'],
    rows,
  );
  await writeFile(passwordsFile, Buffer.from(base64, 'base64'), { flag: 'wx', mode: 0o600, flush: true });

  await perform(activities.adoptProfiles, { members, profiles, cause });
  await perform(activities.adoptTokens, { tokens, cause });
  await perform(activities.adoptUsers, { participants, users, cause });
}
