import { Alert, Button, Stack, Text } from '@mantine/core';
import { Page, problemOf } from '@nross/ui';
import { throughWorkstation } from '../api/reads';
import { logOut } from './log-out';

export function UnconfirmedLogOut({ failure }: { failure: unknown }) {
  return (
    <Page title="Log out">
      <Alert color="red" variant="outline" bg="red.0" title="NRoSS did not confirm that you are logged out">
        <Stack gap={6} align="flex-start">
          <Text size="sm">{problemOf(failure).detail}</Text>
          <Text size="sm">
            {throughWorkstation
              ? 'Your e-token has been put away all the same, so nobody can go on with your session.'
              : 'Take your e-token out and close the browser, so that nobody can go on with your session.'}
          </Text>
          {throughWorkstation ? (
            <Button component="a" href="/workstation/" size="xs" variant="default">
              Go to the workstation
            </Button>
          ) : (
            <Button size="xs" variant="default" onClick={() => void logOut()}>
              Try again
            </Button>
          )}
        </Stack>
      </Alert>
    </Page>
  );
}
