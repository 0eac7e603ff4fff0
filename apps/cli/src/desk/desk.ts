import { defaultPort, StartupError } from '@nross/machine';
import { openJsonLog } from '@nross/serving';
import { findLibraries, readSettings, startSetup, startWorkstation } from '@nross/workstation';
import { EventEmitter, once } from 'node:events';
import { dirname, join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { interruption } from '../commands/interruption';
import { workstation, workstationSettings, type WorkstationOptions } from '../commands/workstation';
import { openInBrowser } from './browser';
import { isRunning } from './running';

type Flags = Omit<WorkstationOptions, 'gateway' | 'ca'>;
type DeskOptions = Flags & { gateway?: string; ca?: string; browser: boolean };

const pageFolder = join(dirname(process.execPath), 'page');

export async function libraryOfDesk(): Promise<string | undefined> {
  const { saved, damage } = await readSettings();
  if (damage) throw new StartupError(`${damage} Start nross-desk to set it up again, or give --pkcs11.`);
  return saved?.library ?? findLibraries()[0]?.path;
}

export async function desk({ gateway, ca, browser, ...flags }: DeskOptions): Promise<void> {
  if (gateway && ca) {
    const pkcs11 = flags.pkcs11 ?? (flags.tokens ? undefined : await libraryOfDesk());
    return workstation({ ...flags, gateway, ca, pkcs11 }, pageFolder);
  }
  if (gateway ?? ca)
    throw new StartupError('Give --gateway and --ca together, or neither to be asked in the browser.');

  const { port = defaultPort } = flags;
  const address = `http://127.0.0.1:${port}`;
  const show = () => browser && openInBrowser(`${address}/workstation/check`);
  if (await isRunning(port)) {
    console.log(`A workstation is already running, and keeps the settings that it started with: ${address}`);
    await show();
    return;
  }

  const events = new EventEmitter();
  const interrupted = interruption();
  interrupted.addEventListener('abort', () => events.emit('stop'));
  for (let first = true; !interrupted.aborted; first = false) {
    const stopped = once(events, 'stop');
    const running = await startAsSaved({ ...flags, port }, address, () => events.emit('stop'));
    if (first) {
      console.log('Keep this window open while you work.');
      await show();
    }
    await stopped;
    await running.stop();
  }
  process.exit(0);
}

async function startAsSaved(flags: Flags & { port: number }, address: string, onSaved: () => void) {
  const setup = { ...(await readSettings()), needsLibrary: !flags.pkcs11 && !flags.tokens, onSaved };
  const { saved, damage } = setup;
  if (!saved || (setup.needsLibrary && !saved.library)) {
    const running = await startSetup({
      port: flags.port,
      pageFolder,
      log: openJsonLog(undefined, 'warn'),
      setup,
    });
    console.log(`${damage ?? 'This desk is not set up yet.'} Set it up at ${address}`);
    return running;
  }
  const { gateway: url, root, publicCertificate, library, signsFor } = saved;
  const settings = await workstationSettings(
    { url, ca: [root, ...(publicCertificate ? rootCertificates : [])].join('\n') },
    { ...flags, pkcs11: flags.pkcs11 ?? library, signFor: [...signsFor, ...(flags.signFor ?? [])] },
  );
  const running = await startWorkstation({ ...settings, pageFolder, setup });
  console.log(`The workstation is ready: ${address}`);
  return running;
}
