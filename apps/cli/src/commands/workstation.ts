import { defaultPort } from '@nross/installation';
import { packageRoot, readNamedFile, requireFreePorts, StartupError } from '@nross/machine';
import { openJsonLog } from '@nross/serving';
import { startWorkstation } from '@nross/workstation';
import { once } from 'node:events';
import { join } from 'node:path';
import { interruption } from './interruption';
import { openTokens, type DriverOptions, type PasswordOptions } from './options';

export interface WorkstationOptions extends DriverOptions, PasswordOptions {
  gateway: string;
  ca: string;
  port?: number;
}

export async function workstation({
  gateway: url,
  ca,
  port = defaultPort,
  ...options
}: WorkstationOptions): Promise<void> {
  if (!URL.canParse(url) || !url.startsWith('https://'))
    throw new StartupError('Give the gateway’s address as https://HOST:PORT.');
  const tokens = await openTokens(options);
  await tokens.list();
  await requireFreePorts([port]);
  const running = await startWorkstation({
    port,
    tokens,
    gateway: { url: new URL(url).origin, ca: (await readNamedFile(ca)).toString() },
    allowRepeatedLetters: options.allowRepeatedLetters ?? false,
    pageFolder: join(packageRoot(), 'dist', 'workstation'),
    log: openJsonLog(undefined, 'warn'),
  });
  const interrupted = once(interruption(), 'abort');
  console.log(`The workstation is ready: http://127.0.0.1:${port}`);
  await interrupted;
  await running.stop();
  process.exit(0);
}
