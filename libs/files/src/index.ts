import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** A catch handler for which a missing file or folder is not an error. */
export function ignoreMissing(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  return undefined;
}

/**
 * Leaves the old content or the new, even if the power fails. A caller that holds the file's lock names the
 * `draft`, so that the next write replaces what a crash left behind.
 */
export async function writeWhole(
  file: string,
  content: string | Buffer,
  { mode = 0o600, draft = `${file}.${randomUUID()}.tmp` } = {},
): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeFile(draft, content, { mode, flush: true });
  await rename(draft, file);
  // Windows cannot sync a folder.
  if (process.platform === 'win32') return;
  const folder = await open(dirname(file));
  await folder.sync().finally(() => folder.close());
}
