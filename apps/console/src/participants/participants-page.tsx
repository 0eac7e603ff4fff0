import { Button } from '@mantine/core';
import { Page } from '@nross/ui';
import { Link } from 'react-router';
import { client } from '../api/client';
import { useGroups } from '../api/reads';
import { List } from '../lists/list';
import { useMe } from '../session/me';
import { dayOf } from '../time';
import { optionsOf, participantStatuses, State, To } from '../words';

export function ParticipantsPage() {
  const groups = useGroups().data?.groups;
  const onboard = useMe().is('user-administrator') && (
    <Button component={Link} to="/requests/new/participant-onboarding">
      Record a new participant
    </Button>
  );
  return (
    <Page title="Participants" actions={onboard}>
      <List
        noun="participant"
        load={(query) => client.GET('/participants', { params: { query } })}
        keyOf={({ id }) => id}
        exports={{ participants: 'Download this list' }}
        empty="There are no participants yet."
        filters={[{ name: 'status', label: 'Status', options: optionsOf(participantStatuses) }]}
        columns={[
          {
            label: 'Name',
            sort: 'name',
            cell: ({ id, name }) => <To path={`/participants/${id}`}>{name}</To>,
          },
          { label: 'Short name', sort: 'shortName', cell: ({ shortName }) => shortName },
          {
            label: 'Investor type',
            sort: 'investorType',
            cell: ({ investorType }) => groups?.find(({ code }) => code === investorType)?.name,
          },
          {
            label: 'Status',
            sort: 'status',
            cell: ({ status }) => <State of={participantStatuses} is={status} />,
          },
          { label: 'Since', cell: ({ createdAt }) => dayOf(createdAt) },
        ]}
      />
    </Page>
  );
}
