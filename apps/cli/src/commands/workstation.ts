import type { Gateway } from '@nross/client';
import { signingOrigin } from '@nross/contracts';
import { defaultPort, packageRoot, readNamedFile, requireFreePorts, StartupError } from '@nross/machine';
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
  signFor?: string[];
}

function originToSignFor(text: string): string {
  const { data, error } = signingOrigin.safeParse(text);
  if (error) throw new StartupError(`--sign-for ${text}: ${String(error.issues[0]?.message)}`);
  return data;
}

export async function workstationSettings(
  gateway: Gateway,
  { port = defaultPort, signFor = [], ...options }: Omit<WorkstationOptions, 'gateway' | 'ca'>,
) {
  return {
    port,
    gateway,
    tokens: await openTokens(options),
    library: options.pkcs11,
    signsFor: signFor.map(originToSignFor),
    allowRepeatedLetters: options.allowRepeatedLetters ?? false,
    log: openJsonLog(undefined, 'warn'),
  };
}

export async function workstation(
  { gateway: url, ca, ...options }: WorkstationOptions,
  pageFolder = join(packageRoot(), 'dist', 'workstation'),
): Promise<void> {
  if (!URL.canParse(url) || !url.startsWith('https://'))
    throw new StartupError('Give the gateway’s address as https://HOST:PORT.');
  const gateway = { url: new URL(url).origin, ca: (await readNamedFile(ca)).toString() };
  const settings = await workstationSettings(gateway, options);
  await settings.tokens.list();
  await requireFreePorts([settings.port]);
  const running = await startWorkstation({ ...settings, pageFolder });
  const interrupted = once(interruption(), 'abort');
  console.log(`The workstation is ready: http://127.0.0.1:${settings.port}`);
  await interrupted;
  await running.stop();
  process.exit(0);
}
