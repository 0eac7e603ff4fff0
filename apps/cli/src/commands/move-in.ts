import { DataFolder } from '@nross/installation';
import { prepareMove, readLegacyFiles, type LegacyPaths } from '@nross/installation/moving-in';
import { startWithSandbox } from '@nross/sandbox/start';
import { startWorkstation } from '@nross/workstation';
import { interruption } from './interruption';
import type { PlaceOptions } from './options';

export interface MoveOptions extends PlaceOptions, LegacyPaths {
  passwords?: string;
}

export async function moveIn({ data, port, passwords, ...paths }: MoveOptions): Promise<void> {
  const files = await readLegacyFiles(paths);
  await new DataFolder(data).requireRecord();
  const installation = await startWithSandbox({
    data,
    port,
    startWorkstation,
    progress: console.log,
    signal: interruption(),
  });
  try {
    const { added, earlier, carryOut } = await prepareMove(files, installation.perform);
    console.log(
      `New: ${added.participants} participants, ${added.users} users, ${added.tokens} tokens, ${added.certificates} certificates.`,
    );
    console.log(
      `Moved in earlier, and left as they are: ${earlier.participants} participants, ${earlier.users} users.`,
    );
    if (!passwords) {
      console.log(
        'This was a dry run, and nothing was changed. To carry the move out, add --passwords FILE.',
      );
    } else if (added.participants + added.users > 0) {
      await carryOut(passwords);
      console.log(
        `The move is done. Give ${passwords} to the User Administrator, who destroys it once the passwords are sent.`,
      );
    }
  } finally {
    await installation.stop();
  }
  process.exit(0);
}
