import { Alert } from '@mantine/core';
import { DialogButton, Page, PasswordForm } from '@nross/ui';
import { useState } from 'react';
import { useWorkstation } from '../api/reads';
import { OwnPickups } from './own-pickups';
import { UserCards } from './user-cards';
import { ApplicationPasswordForm } from '../session/application-password-form';
import { useMe } from '../session/me';

export function AccountPage() {
  const { user, rules } = useMe();
  const workstation = useWorkstation();
  const [changed, setChanged] = useState<string>();
  const done = (which: string, close: () => void) => () => {
    setChanged(which);
    close();
  };

  const actions = (
    <>
      <DialogButton label="Change application password" variant="default">
        {(close) => <ApplicationPasswordForm onDone={done('application', close)} />}
      </DialogButton>
      <DialogButton label="Change e-token password" variant="default">
        {(close) => (
          <PasswordForm
            owner={user}
            allowRepeatedLetters={rules.allowRepeatedLetters}
            onChange={(change) =>
              workstation
                .call('changeTokenPassword', { serial: user.certificate?.tokenSerial ?? '', ...change })
                .then(done('e-token', close))
            }
          />
        )}
      </DialogButton>
    </>
  );
  return (
    <Page title="My account" actions={actions}>
      {changed && <Alert role="status">Your {changed} password is changed.</Alert>}
      <OwnPickups />
      <UserCards user={user} />
    </Page>
  );
}
