import { TextInput } from '@mantine/core';
import { filledIn, useShowOnce } from '@nross/ui';
import { useState } from 'react';
import { client, send } from '../api/client';
import { useWorkstation, useWorkstationState } from '../api/reads';

/** A hardware token lets its keys be changed only with its present administrator password. */
export function useAdminPassword() {
  const hardware = useWorkstationState().data?.hardware;
  const [adminPassword, setAdminPassword] = useState('');
  const field = hardware && (
    <TextInput
      type="password"
      label="Present administrator password of the token"
      description="Its Participant Admin password, or the factory’s on a new token."
      autoComplete="off"
      value={adminPassword}
      onChange={({ target }) => setAdminPassword(target.value)}
    />
  );
  return { field, desk: filledIn({ adminPassword }) };
}

export const recordFinished = (serial: string) =>
  send(client.POST('/personalisations/{serial}/finish', { params: { path: { serial } }, body: {} }));

interface Issued {
  serial: string;
  tokenSerial: string;
  certificate: string;
  chain: string[];
}

/** Puts a certificate on its token and shows the passwords. Until they are written down, it may be done again. */
export function useInstall(name: string, desk: { adminPassword?: string }) {
  const workstation = useWorkstation();
  const showOnce = useShowOnce();
  return async ({ serial, tokenSerial, certificate, chain }: Issued, onDone: () => void) => {
    const { tokenPassword, adminPassword } = await workstation.call('installCertificate', {
      ...{ serial: tokenSerial, certificate, chain, keep: true },
      ...desk,
    });
    onDone();
    showOnce({
      title: `The e-token of ${name} is ready`,
      values: {
        Token: tokenSerial,
        'E-token password': tokenPassword,
        'Participant Admin password': adminPassword,
      },
      advice:
        'Seal each password in its own envelope: the first for the user, the second for the Participant Admin.',
      async onWritten() {
        await recordFinished(serial);
        await workstation.call('forgetPasswords', { serial: tokenSerial });
      },
    });
  };
}
