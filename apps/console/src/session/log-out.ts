import { callWorkstation } from '@nross/ui';
import { useSyncExternalStore } from 'react';
import { client, send } from '../api/client';
import { throughWorkstation } from '../api/reads';

let failure: unknown;
const watchers = new Set<() => void>();

/** Loads a page afresh afterwards, so that nothing of the session stays in memory. */
export async function logOut(destination = '/'): Promise<void> {
  try {
    await send(client.DELETE('/session'));
    location.assign(destination);
  } catch (error) {
    // A workstation that does not answer this has stopped, and holds no key.
    if (throughWorkstation) await callWorkstation('', 'eject', {}).catch(() => undefined);
    failure = error;
    for (const watcher of watchers) watcher();
  }
}

function watch(watcher: () => void) {
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}

/** Why the gateway did not confirm a log-out. No page can be loaded from it then, so this one must say so. */
export const useLogOutFailure = () => useSyncExternalStore(watch, () => failure);
