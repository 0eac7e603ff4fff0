import { activities } from '@nross/contracts';
import { fullName } from '@nross/policy';
import { refuseRows, writeSheet } from '@nross/sheets';
import { writeFile } from 'node:fs/promises';
import { interruption } from '../../../../apps/cli/src/commands/interruption';
import type { PlaceOptions } from '../../../../apps/cli/src/commands/options';
import { DataFolder } from '../folder/data-folder';
import { atFounding as cause } from '../founding/officers';
import type { Perform } from '../running/all-parts';
import { startInstallation } from '../running/start-installation';
import { inFile, readLegacyFiles, type LegacyPaths } from './legacy-files';
import { planMove, type Plan } from './plan';

export interface MoveOptions extends PlaceOptions, LegacyPaths {
  passwords?: string;
}

export async function moveIn({ data, port, passwords, ...paths }: MoveOptions): Promise<void> {
  const files = await readLegacyFiles(paths);
  await new DataFolder(data).requireRecord();
  const installation = await startInstallation({ data, port, progress: console.log, signal: interruption() });
  try {
    const plan = await planMove(files, installation.perform);
    await inFile(String(paths.participants), () => refuseRows(plan.faults.participants));
    await inFile(paths.users, () => refuseRows(plan.faults.users));

    const { participants, users, tokens } = plan;
    const certificates = tokens.filter(({ certificate }) => certificate);
    console.log(
      `New: ${participants.length} participants, ${users.length} users, ${tokens.length} tokens, ${certificates.length} certificates.`,
    );
    console.log(
      `Moved in earlier, and left as they are: ${files.participants.length - participants.length} participants, ${files.users.length - users.length} users.`,
    );
    if (!passwords)
      console.log(
        'This was a dry run, and nothing was changed. To carry the move out, add --passwords FILE.',
      );
    else if (participants.length + users.length > 0) await carryOut(plan, passwords, installation.perform);
  } finally {
    await installation.stop();
  }
  process.exit(0);
}

/** Each service takes its part in one transaction. Nobody has access until the last, so a move that is cut short is only run again. */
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
  console.log(
    `The move is done. Give ${passwordsFile} to the User Administrator, who destroys it once the passwords are sent.`,
  );
}
