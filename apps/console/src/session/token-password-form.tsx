import { Alert, Button, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { ActionForm, PasswordForm, problemOf, type PasswordChange } from '@nross/ui';
import { useState } from 'react';
import { client, send } from '../api/client';
import { throughWorkstation, useWorkstation } from '../api/reads';
import { isUnknownToDesk, needsNewerDesk, readChallenge, useDeskReport } from './desk-reports';
import { useMe } from './me';

/** A password that is on the token already, and waits to be reported. */
interface Unreported {
  why: string;
  tokenPassword?: string;
}

const changedElsewhere = {
  why: 'If you chose your e-token password lately, your e-token need only report it.',
};

/** Changes the token's password at the desk and, where the installation asks for that, reports it (B.3.1, B.3.2). */
export function TokenPasswordForm({ onDone }: { onDone?: () => void }) {
  const { user, rules, tokenPassword: standing } = useMe();
  const workstation = useWorkstation();
  const reportOf = useDeskReport();
  const [unreported, setUnreported] = useState<Unreported>();
  // A workstation that holds the token unlocked knows the application password, and reports by itself.
  const reports = standing !== undefined && !throughWorkstation;

  const report = async (tokenPassword: string, applicationPassword: string) => {
    const body = { applicationPassword, report: await reportOf(tokenPassword, applicationPassword) };
    await send(client.PUT('/session/token-password', { body }));
    onDone?.();
  };

  const change = async (passwords: PasswordChange, applicationPassword: string) => {
    const { fingerprint, owner } = await readChallenge();
    await workstation
      .call('chooseTokenPassword', {
        fingerprint,
        owner,
        ...passwords,
        ...(reports && { applicationPassword }),
      })
      .catch((error: unknown) =>
        isUnknownToDesk(error) && !standing
          ? workstation.call('changeTokenPassword', {
              serial: user.certificate?.tokenSerial ?? '',
              ...passwords,
            })
          : needsNewerDesk(error),
      );
    if (!reports) {
      onDone?.();
      return;
    }

    const leave = (cause: string) =>
      setUnreported({
        why: `Your e-token password is changed, but not yet reported. ${cause}`,
        tokenPassword: passwords.newPassword,
      });
    // It may have been typed in the wrong box, and then the server must not be sent it.
    if (applicationPassword.normalize() === passwords.currentPassword.normalize())
      leave('You gave the earlier one as your application password.');
    else
      await report(passwords.newPassword, applicationPassword).catch((error: unknown) =>
        leave(problemOf(error).detail),
      );
  };

  if (unreported)
    return <ReportForm {...unreported} onReport={report} onBack={() => setUnreported(undefined)} />;
  return (
    <PasswordForm
      owner={user}
      allowRepeatedLetters={rules.allowRepeatedLetters}
      other={reports ? { field: 'applicationPassword', label: 'Application password' } : undefined}
      others={
        standing && (
          <Button variant="default" onClick={() => setUnreported(changedElsewhere)}>
            I have changed it already
          </Button>
        )
      }
      onChange={change}
    />
  );
}

interface ReportProps extends Unreported {
  onReport: (tokenPassword: string, applicationPassword: string) => Promise<void>;
  onBack: () => void;
}

function ReportForm({ why, tokenPassword, onReport, onBack }: ReportProps) {
  const form = useForm({ initialValues: { tokenPassword: tokenPassword ?? '', applicationPassword: '' } });
  const back = (
    <Button variant="default" onClick={onBack}>
      Choose a new one
    </Button>
  );
  return (
    <Stack>
      <Alert role="status">{why}</Alert>
      <ActionForm
        label="Report the change"
        form={form}
        others={back}
        onSubmit={() => onReport(form.values.tokenPassword, form.values.applicationPassword)}
      >
        {!tokenPassword && (
          <TextInput
            type="password"
            label="E-token password"
            autoComplete="off"
            {...form.getInputProps('tokenPassword')}
          />
        )}
        <TextInput
          type="password"
          label="Application password"
          autoComplete="off"
          {...form.getInputProps('applicationPassword')}
        />
      </ActionForm>
    </Stack>
  );
}
