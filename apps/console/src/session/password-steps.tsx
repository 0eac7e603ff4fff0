import { Button } from '@mantine/core';
import { Page } from '@nross/ui';
import { useState } from 'react';
import type { Schemas } from '../api/client';
import { ApplicationPasswordForm } from './application-password-form';
import { logOut } from './log-out';
import { useMe } from './me';
import { TokenPasswordForm } from './token-password-form';

const tokenLeads = {
  unreported: 'Before you go on, your e-token needs a password that only you know.',
  expired: 'Your e-token password has expired.',
  current: 'Your application password comes next.',
};

export const passwordsAreCurrent = ({ user, tokenPassword }: Schemas['Session']) =>
  user.password.state === 'current' && (tokenPassword?.state ?? 'current') === 'current';

/** Replaces whichever passwords are due. The token's comes first, since the token vouches for the other. */
export function PasswordSteps() {
  const { user, tokenPassword } = useMe();
  const [tokenFirst, setTokenFirst] = useState(false);
  const leave = (
    <Button variant="default" onClick={() => void logOut()}>
      Log out
    </Button>
  );

  if (tokenPassword && (tokenPassword.state !== 'current' || tokenFirst)) {
    return (
      <Page title="Choose a new e-token password" lead={tokenLeads[tokenPassword.state]} actions={leave}>
        <div className="card">
          <TokenPasswordForm onDone={() => setTokenFirst(false)} />
        </div>
      </Page>
    );
  }
  const lead =
    user.password.state === 'initial'
      ? 'Your application password was created for you. Replace it with one that only you know.'
      : 'Your application password has expired.';
  const detour = tokenPassword && (
    <Button variant="default" onClick={() => setTokenFirst(true)}>
      Change the e-token’s first
    </Button>
  );
  return (
    <Page title="Choose a new password" lead={lead} actions={leave}>
      <div className="card">
        <ApplicationPasswordForm others={detour} />
      </div>
    </Page>
  );
}
