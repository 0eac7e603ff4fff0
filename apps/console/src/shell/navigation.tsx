import { Button, NavLink, Stack } from '@mantine/core';
import { Tag } from '@nross/ui';
import {
  IconAlertTriangle,
  IconBell,
  IconBuildingBank,
  IconCalendar,
  IconCertificate,
  IconChartBar,
  IconChecklist,
  IconDeviceUsb,
  IconFileText,
  IconHistory,
  IconPackage,
  IconSitemap,
  IconUser,
  IconUsers,
} from '@tabler/icons-react';
import { Link, NavLink as RouterLink } from 'react-router';
import { client, useRead } from '../api/client';
import { useMe } from '../session/me';

const justTheCount = { params: { query: { pageSize: 1 } } };

export function Navigation({ onGo }: { onGo: () => void }) {
  const { hasTasks, administers, isOfficer, participant } = useMe();
  const tasks = useRead(['task count'], () => client.GET('/tasks', justTheCount), {
    seconds: 15,
    enabled: hasTasks,
  });
  const inbox = useRead(['unread count'], () => client.GET('/notifications', justTheCount), { seconds: 30 });

  const sections = [
    [
      { path: '/tasks', label: 'My tasks', Icon: IconChecklist, shown: hasTasks, count: tasks.data?.total },
      { path: '/dashboard', label: 'Renewals', Icon: IconChartBar, shown: administers },
      { path: '/requests', label: 'Requests', Icon: IconFileText, shown: administers },
      { path: '/pickups', label: 'Pickups', Icon: IconPackage, shown: administers },
    ],
    [
      { path: '/participants', label: 'Participants', Icon: IconBuildingBank, shown: isOfficer },
      {
        path: `/participants/${participant.id}`,
        label: 'Our details',
        Icon: IconBuildingBank,
        shown: administers && !isOfficer,
      },
      { path: '/users', label: 'Users', Icon: IconUsers, shown: administers },
      { path: '/groups', label: 'Group profiles', Icon: IconSitemap, shown: administers },
      { path: '/tokens', label: 'Tokens', Icon: IconDeviceUsb, shown: administers },
      { path: '/certificates', label: 'Certificates', Icon: IconCertificate, shown: administers },
      { path: '/calendar', label: 'Calendar', Icon: IconCalendar, shown: true },
      { path: '/audit', label: 'Audit log', Icon: IconHistory, shown: isOfficer },
    ],
    [
      {
        path: '/notifications',
        label: 'Notifications',
        Icon: IconBell,
        shown: true,
        count: inbox.data?.unread,
      },
      { path: '/account', label: 'My account', Icon: IconUser, shown: true },
    ],
  ].map((links) => links.filter(({ shown }) => shown));

  return (
    <Stack gap="sm">
      <Button
        component={Link}
        to="/report"
        onClick={onGo}
        color="red"
        variant="outline"
        h="auto"
        py={8}
        px={10}
        justify="flex-start"
        leftSection={<IconAlertTriangle size={20} aria-hidden />}
        styles={{ label: { whiteSpace: 'normal', textAlign: 'left', lineHeight: 1.25 } }}
      >
        Report a lost or compromised token
      </Button>
      {sections.map((links, index) => (
        <div key={index}>
          {links.map(({ path, label, Icon, ...link }) => (
            <NavLink
              key={path}
              component={RouterLink}
              to={path}
              onClick={onGo}
              label={label}
              leftSection={<Icon size={19} stroke={1.7} aria-hidden />}
              rightSection={'count' in link && link.count ? <Tag tone="busy">{link.count}</Tag> : undefined}
            />
          ))}
        </div>
      ))}
    </Stack>
  );
}
