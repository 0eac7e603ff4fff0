import { api } from '@nross/contracts';
import type { Log, Stoppable } from '@nross/platform';
import { startWorkstation, type SandboxGuide } from '@nross/workstation';
import { join } from 'node:path';
import { packageRoot } from '@nross/local-servers';
import type { Office } from './office';

/** One workstation with every made-up person's token inserted. */
export function startSandboxWorkstation(office: Office, port: number, log: Log): Promise<Stoppable> {
  const {
    tokens,
    stage: { gateway, policy },
  } = office;
  const pageFolder = join(packageRoot(), 'dist', 'workstation');
  return startWorkstation({
    port,
    gateway,
    tokens,
    allowRepeatedLetters: policy.allowRepeatedLetters,
    pageFolder,
    guide: guideTo(office),
    log,
  });
}

/** Lets the sandbox's workstation show everybody's passwords, as they change. */
function guideTo(office: Office): SandboxGuide {
  return {
    people: () => office.people.all(),

    async notePasswords(username, passwords, reader) {
      if (await office.people.find(username)) {
        await office.people.note(username, passwords);
        return;
      }
      const user = (await reader?.call(api.listUsers, { search: username }))?.items.find(
        (one) => one.username === username,
      );
      if (user) await office.noteCredentials(user, passwords);
    },

    async deliver(serials) {
      for (const serial of serials) await office.drawer.manufacture(serial);
    },
  };
}
