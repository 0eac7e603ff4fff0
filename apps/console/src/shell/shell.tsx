import { Box, Burger, Button, Group, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { fullName } from '@nross/policy';
import { Brand, Quiet } from '@nross/ui';
import { Outlet, useLocation } from 'react-router';
import { throughWorkstation, useInstallation } from '../api/reads';
import { logOut } from '../session/log-out';
import { useMe } from '../session/me';
import { zoneName } from '../time';
import { listRoles } from '../words';
import { Navigation } from './navigation';

export function Shell() {
  const { user, participant } = useMe();
  const { pathname } = useLocation();
  const sandbox = useInstallation().data?.sandbox;
  const [opened, { toggle, close }] = useDisclosure();

  const who = (
    <div>
      <Text size="sm" fw={600}>
        {fullName(user)}
      </Text>
      <Text size="xs">
        {listRoles(user.roles)} · {participant.name}
      </Text>
    </div>
  );
  const leave = (
    <Group gap="xs">
      {sandbox && throughWorkstation && (
        <Button component="a" href="/workstation/" size="xs" variant="default">
          Switch person
        </Button>
      )}
      <Button size="xs" variant="default" onClick={() => void logOut()}>
        Log out
      </Button>
    </Group>
  );
  return (
    <>
      <Group component="header" className="banner" h={60} px="md" justify="space-between" wrap="nowrap">
        <a className="skip-link" href="#main">
          Skip to the page
        </a>
        <Brand name="NRoSS Access" sandbox={sandbox} />
        <Group visibleFrom="md" ta="right" wrap="nowrap">
          {who}
          {leave}
        </Group>
        <Burger
          hiddenFrom="md"
          color="white"
          opened={opened}
          onClick={toggle}
          aria-label="Menu"
          aria-expanded={opened}
          aria-controls="menu"
        />
      </Group>
      <div className="shell">
        <nav id="menu" aria-label="Main" data-opened={opened || undefined}>
          <Group hiddenFrom="md" mb="md" justify="space-between">
            {who}
            {leave}
          </Group>
          <Navigation onGo={close} />
        </nav>
        <main id="main" tabIndex={-1}>
          <Outlet key={pathname} />
          <Box mt="xl">
            <Quiet>
              Dates and times are in {zoneName()}.{' '}
              {sandbox && 'The people and banks in this sandbox are made up.'}
            </Quiet>
          </Box>
        </main>
      </div>
    </>
  );
}
