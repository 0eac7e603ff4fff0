import { largestFile } from '@nross/policy';
import { readFile, stat } from 'node:fs/promises';
import { StartupError } from './startup-error';

/** Reads a file that a person named. */
export function readNamedFile(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file',
      EISDIR: 'it is a folder',
      EACCES: 'you may not read it',
    };
    throw new StartupError(
      `${file} cannot be read: ${causes[String((error as NodeJS.ErrnoException).code)] ?? (error as Error).message}.`,
    );
  });
}

/** A file that is too large is refused before it is read. */
export async function readSheetFile(file: string): Promise<Buffer> {
  const size = await stat(file).then(
    (found) => found.size,
    () => 0,
  );
  if (size > largestFile)
    throw new StartupError(`${file} is larger than 10 MB. Split it into smaller files.`);
  return readNamedFile(file);
}
