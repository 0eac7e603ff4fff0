import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Root's cache. Unlike root's home, PostgreSQL's unprivileged account can reach it. */
export const SYSTEM_CACHE = '/var/cache/nross';

export const isRoot = (): boolean => process.getuid?.() === 0;

function folderFrom(variable: string): string | undefined {
  const value = process.env[variable];
  return value ? resolve(value) : undefined;
}

export function defaultDataFolder(): string {
  if (isRoot()) return '/var/lib/nross';
  return join(folderFrom('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share'), 'nross');
}

export function cacheFolder(): string {
  return (
    folderFrom('NROSS_CACHE') ??
    (isRoot() ? SYSTEM_CACHE : join(folderFrom('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'nross'))
  );
}

export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json'))) {
    if (folder === dirname(folder)) throw new Error(`No package.json above ${import.meta.url}`);
    folder = dirname(folder);
  }
  return folder;
}
