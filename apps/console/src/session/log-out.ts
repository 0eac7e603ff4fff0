import { client } from '../api/client';

/** Loads a page afresh afterwards, so that nothing of the session stays in memory. */
export async function logOut(destination = '/'): Promise<void> {
  await client.DELETE('/session').catch(() => undefined);
  location.assign(destination);
}
