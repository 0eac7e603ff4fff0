import { Alert, Button } from '@mantine/core';
import { auditorOnlyReads, fullName, tokenResetRoles } from '@nross/policy';
import { Card, DialogButton, Loaded, Page } from '@nross/ui';
import { Link, useParams } from 'react-router';
import { useRead, type User } from '../api/client';
import { readUser } from '../api/reads';
import { address } from '../address';
import { RecentRequests } from '../requests/requests-page';
import { useMe } from '../session/me';
import { OtherAccounts } from './other-accounts';
import { TokenReset } from './token-reset';
import { UserCards } from './user-cards';

export function UserPage() {
  const { userId = '' } = useParams();
  const query = useRead(['user', userId], () => readUser(userId));
  const { data } = query;
  return (
    <Page
      title={data ? fullName(data) : 'User'}
      actions={data?.status === 'active' && <Actions user={data} />}
    >
      <Loaded query={query}>
        {(user) => (
          <>
            {user.status === 'removed' && (
              <Alert role="note">
                This person is no longer a user. Their username is never given out again.
              </Alert>
            )}
            {user.password.state === 'locked' && (
              <Alert role="note" color="red">
                The account is locked after five failed logins. An application password reset unlocks it
                (Policy B.3.2.2.1).
              </Alert>
            )}
            {user.status === 'active' && auditorOnlyReads(user.roles) && (
              <Alert role="note" color="red">
                This Auditor also holds an acting role, which is no longer allowed. Take one of them away with
                a change of participant details (Policy C.1).
              </Alert>
            )}
            <UserCards user={user} />
            <OtherAccounts user={user} />
            <Card title="Requests about this user">
              <RecentRequests filter={{ userId }} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Actions({ user }: { user: User }) {
  const me = useMe();
  const { id: userId, participantId, certificate } = user;
  return (
    <>
      {me.prepares && (
        <Button component={Link} to={address('/requests/new', { participantId, userId })}>
          New request for this user
        </Button>
      )}
      {me.hasTasks && userId !== me.user.id && (
        <Button component={Link} to={address('/report', { leaver: userId })} variant="default">
          Stop a leaver’s access
        </Button>
      )}
      {me.is(...tokenResetRoles) && certificate?.state === 'active' && (
        <DialogButton label="Reset e-token password" variant="default">
          {(close) => <TokenReset user={user} serial={certificate.tokenSerial} onDone={close} />}
        </DialogButton>
      )}
    </>
  );
}
