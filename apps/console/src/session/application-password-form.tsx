import { Refusal } from '@nross/policy';
import { PasswordForm, type PasswordChange } from '@nross/ui';
import type { ReactNode } from 'react';
import { client, send } from '../api/client';
import { throughWorkstation } from '../api/reads';
import { useDeskReport } from './desk-reports';
import { useMe } from './me';

export function ApplicationPasswordForm({ onDone, others }: { onDone?: () => void; others?: ReactNode }) {
  const { user, rules, tokenPassword: standing } = useMe();
  const reportOf = useDeskReport();
  // A workstation that holds the token unlocked adds the report by itself.
  const reports = standing !== undefined && !throughWorkstation;

  const change = async (passwords: PasswordChange, tokenPassword: string) => {
    const report = reports ? await reportOf(tokenPassword, passwords.newPassword) : undefined;
    if (reports && passwords.currentPassword.normalize() === tokenPassword.normalize()) {
      throw new Refusal('password-refused', 'This is your e-token password, and the two must differ.', {
        field: 'currentPassword',
        clause: 'B.3.2',
        remedy:
          'Type your current application password. If the two are the same, change your e-token password first.',
      });
    }
    await send(client.PUT('/session/password', { body: { ...passwords, report } }));
    onDone?.();
  };
  return (
    <PasswordForm
      owner={user}
      allowRepeatedLetters={rules.allowRepeatedLetters}
      other={reports ? { field: 'tokenPassword', label: 'E-token password' } : undefined}
      others={others}
      onChange={change}
    />
  );
}
