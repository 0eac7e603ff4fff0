import { Alert, Button, Stack } from '@mantine/core';
import { PasswordForm, problemOf, TokenResetForm, type PasswordChange } from '@nross/ui';
import { useState } from 'react';
import { client, send, type User } from '../api/client';
import { useInstallation, useWorkstation, useWorkstationState } from '../api/reads';
import { isUnknownToDesk, needsNewerDesk } from '../session/desk-reports';
import { useMe } from '../session/me';

/** B.3.2.2.2: the login earns a permit, and with that the desk has the reset recorded. */
export function TokenReset({ user, serial, onDone }: { user: User; serial: string; onDone: () => void }) {
  const me = useMe();
  const workstation = useWorkstation();
  const sandbox = useInstallation().data?.sandbox ?? false;
  const { data, isLoading } = useWorkstationState(sandbox);
  const [changing, setChanging] = useState<{ why: string; current?: string }>();
  const [chosen, setChosen] = useState<string>();
  // The password that the sandbox knows must not arrive over what someone has begun to type.
  if (isLoading) return null;
  const known = chosen ?? data?.people?.find(({ id }) => id === user.id)?.adminPassword;

  const params = { path: { userId: user.id } };
  const readPermit = () => send(client.POST('/users/{userId}/token-reset-permits', { params, body: {} }));
  const reset = async (adminPassword: string) =>
    workstation
      .call('resetWithPermit', { ...(await readPermit()), adminPassword })
      .catch((error: unknown) => {
        if (isUnknownToDesk(error) && !me.tokenPassword)
          return workstation.call('resetTokenPassword', { serial, adminPassword });
        const { code, detail } = problemOf(error);
        if (code === 'password-change-required') setChanging({ why: detail, current: adminPassword });
        return needsNewerDesk(error);
      });
  const change = async (passwords: PasswordChange) => {
    const { fingerprint } = await readPermit();
    const { username, givenName, middleName, familyName } = me.user;
    const owner = { username, givenName, middleName, familyName };
    await workstation.call('changeAdminPassword', { fingerprint, owner, ...passwords }).catch(needsNewerDesk);
    setChosen(passwords.newPassword);
    setChanging(undefined);
  };

  if (changing) {
    return (
      <Stack>
        <Alert role="status">{changing.why}</Alert>
        <PasswordForm
          owner={me.user}
          allowRepeatedLetters={me.rules.allowRepeatedLetters}
          current={changing.current}
          note="Keep it safe: it is needed for each reset, and for this token’s renewal."
          onChange={change}
        />
      </Stack>
    );
  }
  const changeButton = (
    <Button
      variant="default"
      onClick={() => setChanging({ why: `Choose a new Participant Admin password for token ${serial}.` })}
    >
      Change this password
    </Button>
  );
  return (
    <Stack>
      {chosen && (
        <Alert role="status">The Participant Admin password is changed. The user’s is not yet reset.</Alert>
      )}
      <TokenResetForm serial={serial} known={known} onReset={reset} onDone={onDone} others={changeButton} />
    </Stack>
  );
}
