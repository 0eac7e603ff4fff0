import { Button } from '@mantine/core';
import { fullName } from '@nross/policy';
import { Page, Quiet, Tag } from '@nross/ui';
import { Link } from 'react-router';
import { client } from '../api/client';
import { List, useParticipantFilter } from '../lists/list';
import { useMe } from '../session/me';
import { dayOf } from '../time';
import { admissionStates, listRoles, optionsOf, passwordStates, roleOptions, State, To } from '../words';

export function UsersPage() {
  const me = useMe();
  const enrol = me.is('participant-admin') && (
    <Button component={Link} to="/requests/new/user-enrolment">
      Enrol users
    </Button>
  );
  return (
    <Page title="Users" actions={enrol}>
      <List
        noun="user"
        load={(query) => client.GET('/users', { params: { query } })}
        keyOf={({ id }) => id}
        exports={{ users: 'Download this list', functions: 'Download who has which function' }}
        empty="Nobody is enrolled yet."
        filters={[
          useParticipantFilter(),
          { name: 'role', label: 'Role', options: roleOptions },
          { name: 'certificate', label: 'Certificate', options: optionsOf(admissionStates) },
          {
            name: 'status',
            label: 'Status',
            options: [
              { value: 'active', label: 'Enrolled' },
              { value: 'removed', label: 'Removed' },
            ],
          },
        ]}
        columns={[
          {
            label: 'Name',
            sort: 'name',
            cell: (user) => (
              <>
                <To path={`/users/${user.id}`}>{fullName(user)}</To>
                <Quiet>{listRoles(user.roles)}</Quiet>
              </>
            ),
          },
          { label: 'Username', sort: 'username', cell: ({ username }) => username },
          me.isOfficer && {
            label: 'Participant',
            sort: 'participant',
            cell: ({ participantName }) => participantName,
          },
          {
            label: 'Password',
            cell: ({ password, status }) =>
              status === 'removed' ? <Tag>Removed</Tag> : <State of={passwordStates} is={password.state} />,
          },
          {
            label: 'Certificate',
            cell: ({ certificate }) =>
              certificate ? <State of={admissionStates} is={certificate.state} /> : <Tag>None</Tag>,
          },
          {
            label: 'Expires',
            sort: 'expiry',
            cell: ({ certificate }) =>
              certificate && certificate.state !== 'revoked' && dayOf(certificate.notAfter),
          },
        ]}
      />
    </Page>
  );
}
