import type { SandboxGuide } from '@nross/client';
import { api } from '@nross/contracts';
import type { Started } from '@nross/installation/start';
import { packageRoot } from '@nross/machine';
import { join } from 'node:path';
import { Office } from './office';

/** The settings of one workstation with every made-up person's token inserted. */
export async function sandboxWorkstation({ folder, gateway, ports, log }: Started, now: () => Date) {
  const office = await Office.of(folder, gateway, now);
  return {
    port: ports.workstation,
    gateway: office.stage.gateway,
    tokens: office.tokens,
    allowRepeatedLetters: office.stage.policy.allowRepeatedLetters,
    pageFolder: join(packageRoot(), 'dist', 'workstation'),
    guide: guideTo(office),
    log,
  };
}
export type SandboxWorkstation = Awaited<ReturnType<typeof sandboxWorkstation>>;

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
