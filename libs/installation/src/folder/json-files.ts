import { parse } from '@nross/contracts';
import { writeWhole } from '@nross/files';
import { StartupError } from '@nross/machine';
import { Refusal } from '@nross/policy';
import { readFile } from 'node:fs/promises';
import type { z } from 'zod';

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

export function writeJson(file: string, value: unknown, mode = 0o600): Promise<void> {
  return writeWhole(file, `${JSON.stringify(value, null, 2)}\n`, { mode });
}
