import { parse } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { StartupError } from '../stack';

/** Returns nothing if the file does not exist. Editors on Windows may have saved it with a byte-order mark. */
export async function readJson<S extends z.ZodType>(
  file: string,
  schema: S,
): Promise<z.output<S> | undefined> {
  try {
    const bytes = await readFile(file);
    const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
    return parse(schema, JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new StartupError(`Correct ${file}: ${faultOf(error as Error)}`);
  }
}

function faultOf(error: Error): string {
  if (error instanceof Refusal && error.problem.errors)
    return error.problem.errors.map(({ field, message }) => `${field}: ${message}`).join(' ');
  if (!(error instanceof SyntaxError)) return error.message;
  // The parser's message quotes the file, which may hold a password.
  return `it is not valid JSON (${error.message.replace(/, (\.\.\.)?".*/s, '')}).`;
}

/** A reader sees the old file or the new one, never half of either. */
export async function writeJson(file: string, value: unknown, mode = 0o600): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`;
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeFile(draft, `${JSON.stringify(value, null, 2)}\n`, { mode, flush: true });
  await rename(draft, file);
}
