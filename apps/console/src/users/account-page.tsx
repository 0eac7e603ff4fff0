import { Alert } from '@mantine/core';
import { DialogButton, Page } from '@nross/ui';
import { useState } from 'react';
import { DeskProgramButton } from '../desk/desk-program';
import { OwnPickups } from './own-pickups';
import { UserCards } from './user-cards';
import { ApplicationPasswordForm } from '../session/application-password-form';
import { useMe } from '../session/me';
import { TokenPasswordForm } from '../session/token-password-form';

export function AccountPage() {
  const { user } = useMe();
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
        {(close) => <TokenPasswordForm onDone={done('e-token', close)} />}
      </DialogButton>
      <DeskProgramButton />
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
