import { Refusal } from '@nross/policy';
import { problemOf } from '@nross/ui';
import { client, send } from '../api/client';
import { useWorkstation } from '../api/reads';

/** A desk program of the first release has no such call. */
export const isUnknownToDesk = (error: unknown) => problemOf(error).code === 'not-found';

export function needsNewerDesk(error: unknown): never {
  if (!isUnknownToDesk(error)) throw error;
  throw new Refusal('unavailable', 'The desk program on this computer is too old for this.', {
    remedy: 'Install the present one, and try again.',
  });
}

export const readChallenge = () => send(client.POST('/session/token-password/challenge', { body: {} }));

/** Has the desk check that the two passwords differ, and the token sign that. The token's password goes no further. */
export function useDeskReport() {
  const workstation = useWorkstation();
  return async (tokenPassword: string, applicationPassword: string) =>
    workstation
      .call('reportTokenPassword', { challenge: await readChallenge(), tokenPassword, applicationPassword })
      .catch(needsNewerDesk);
}
