import { Ceremonies } from '@nross/installation/ceremonies';
import {
  chooseTransport,
  sandboxOrganization,
  startInstallation,
  type Installation,
  type SandboxHooks,
  type StartOptions,
} from '@nross/installation/start';
import type { Stoppable } from '@nross/platform';
import { addDays } from '@nross/policy';
import { foundSandbox } from './founding';
import { daysOfHistory } from './sample-office';
import { sandboxWorkstation, type SandboxWorkstation } from './workstation';

export interface SandboxOptions extends Omit<StartOptions, 'found' | 'sandbox'> {
  /** The workstation is an app, so the caller brings it. Without it, the sandbox is reached at its gateway alone. */
  startWorkstation?: (settings: SandboxWorkstation) => Promise<Stoppable>;
}

/** Starts the installation in a data folder. A new folder becomes a sandbox, and a real installation runs as it is. */
export function startWithSandbox({ startWorkstation, ...options }: SandboxOptions): Promise<Installation> {
  const { progress, signal, now: present = () => new Date() } = options;
  let daysBehind = 0;
  const now = () => addDays(present(), -daysBehind);
  const catchUp = () => void (daysBehind = 0);

  const sandbox: SandboxHooks = {
    async prepare(folder, port) {
      const settings = await folder.readSettings();
      // The samples begin a few days back, so that a certificate has expired by now and a pickup was missed.
      if (settings.samples) daysBehind = daysOfHistory;
      const events = await chooseTransport(settings);
      const record = await folder.prepare({
        kind: 'sandbox',
        organization: sandboxOrganization,
        port,
        events,
      });
      await new Ceremonies(folder.path, now()).rollOver({ key: 'p-256' }, undefined);
      return record;
    },
    found: (started) => foundSandbox({ ...started, progress, now, catchUp, signal }),
    accompany: (started) => startWorkstation && sandboxWorkstation(started, now).then(startWorkstation),
  };
  return startInstallation({ ...options, now, sandbox });
}
