import { gatewayAddress, signingOrigin } from '@nross/contracts';
import { ignoreMissing, writeWhole } from '@nross/files';
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';

function isCertificate(pem: string): boolean {
  try {
    return Boolean(new X509Certificate(pem));
  } catch {
    return false;
  }
}

const savedSettings = z.object({
  gateway: gatewayAddress,
  root: z.string().refine(isCertificate),
  /** The gateway's own certificate comes from a public CA, and not from the root. */
  publicCertificate: z.boolean().default(false),
  library: z.string().min(1).optional(),
  signsFor: z.array(signingOrigin).default([]),
});
export type SavedSettings = z.output<typeof savedSettings>;

export interface SettingsFile {
  file: string;
  /** Missing before the first start, and when the file is damaged. */
  saved?: SavedSettings;
  damage?: string;
}

/** In the user's profile, which needs no administrator and outlives a new version of the program. */
export function settingsPath(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const profile = (process.platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config');
  return join(profile, 'nross-desk', 'settings.json');
}

export async function readSettings(file = settingsPath()): Promise<SettingsFile> {
  const damaged = (cause: string) => ({ file, damage: `The settings in ${file} cannot be used: ${cause}.` });
  try {
    const text = await readFile(file, 'utf8').catch(ignoreMissing);
    if (text === undefined) return { file };
    // Notepad may add a byte-order mark.
    const { data, error } = savedSettings.safeParse(JSON.parse(text.replace(/^\uFEFF/, '')));
    return data
      ? { file, saved: data }
      : damaged(`“${String(error.issues[0]?.path[0] ?? 'gateway')}” is missing or wrong`);
  } catch (error) {
    return damaged(error instanceof SyntaxError ? 'the file is not JSON' : (error as Error).message);
  }
}

export const writeSettings = (file: string, settings: SavedSettings) =>
  writeWhole(file, `${JSON.stringify(settings, null, 2)}\n`);
