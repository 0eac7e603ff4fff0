import { TokenResetForm } from '@nross/ui';
import { client, send, type User } from '../api/client';
import { useInstallation, useWorkstation, useWorkstationState } from '../api/reads';
import { isUnknownToDesk, needsNewerDesk } from '../session/desk-reports';
import { useMe } from '../session/me';

/** B.3.2.2.2: the login earns a permit, and with that the desk has the reset recorded. */
export function TokenReset({ user, serial, onDone }: { user: User; serial: string; onDone: () => void }) {
  const enforced = useMe().tokenPassword !== undefined;
  const workstation = useWorkstation();
  const sandbox = useInstallation().data?.sandbox ?? false;
  const { data, isLoading } = useWorkstationState(sandbox);
  // The password that the sandbox knows must not arrive over what someone has begun to type.
  if (isLoading) return null;
  const known = data?.people?.find(({ id }) => id === user.id)?.adminPassword;

  const reset = async (adminPassword: string) => {
    const params = { path: { userId: user.id } };
    const permit = await send(client.POST('/users/{userId}/token-reset-permits', { params, body: {} }));
    return workstation
      .call('resetWithPermit', { ...permit, adminPassword })
      .catch((error: unknown) =>
        isUnknownToDesk(error) && !enforced
          ? workstation.call('resetTokenPassword', { serial, adminPassword })
          : needsNewerDesk(error),
      );
  };
  return <TokenResetForm serial={serial} known={known} onReset={reset} onDone={onDone} />;
}
