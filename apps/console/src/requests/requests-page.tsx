import { Button } from '@mantine/core';
import { describeRoles, requestKinds, steps } from '@nross/policy';
import { Empty, Loaded, Page, Quiet, Tag } from '@nross/ui';
import { Link } from 'react-router';
import { client, useRead, type Schemas } from '../api/client';
import { List, useParticipantFilter } from '../lists/list';
import { Rows, type Column } from '../lists/rows';
import { useMe } from '../session/me';
import { dayOf } from '../time';
import { kindOptions, optionsOf, requestStatuses, State, stepOptions, To } from '../words';

type Summary = Schemas['RequestSummary'];

const columnsOf = (withParticipant: boolean): (Column<Summary> | false)[] => [
  {
    label: 'Reference',
    sort: 'reference',
    cell: ({ id, reference }) => (
      <To path={`/requests/${id}`}>
        <span className="nowrap">{reference}</span>
      </To>
    ),
  },
  {
    label: 'Request',
    sort: 'kind',
    cell: ({ kind, about, participantName }) => (
      <>
        {requestKinds[kind].title}
        {about !== participantName && <Quiet>{about}</Quiet>}
      </>
    ),
  },
  withParticipant && {
    label: 'Participant',
    sort: 'participant',
    cell: ({ participantName }) => participantName,
  },
  { label: 'Submitted', sort: 'submittedAt', cell: ({ submittedAt }) => dayOf(submittedAt) },
  { label: 'Status', sort: 'status', cell: (request) => <RequestStatus request={request} /> },
];

function RequestStatus({ request: { status, urgent, tasks } }: { request: Summary }) {
  const waits = new Set(tasks.map(({ step, roles }) => `${steps[step].title}: ${describeRoles(roles)}`));
  return (
    <>
      <State of={requestStatuses} is={status} /> {urgent && status === 'open' && <Tag tone="bad">Urgent</Tag>}{' '}
      {tasks.some(({ dueAt }) => new Date(dueAt) < new Date()) && <Tag tone="bad">Overdue</Tag>}
      {[...waits].map((wait) => (
        <Quiet key={wait}>{wait}</Quiet>
      ))}
    </>
  );
}

export function RequestsPage() {
  const me = useMe();
  const create = me.prepares && (
    <Button component={Link} to="/requests/new">
      New request
    </Button>
  );
  return (
    <Page title="Requests" actions={create}>
      <List
        noun="request"
        seconds={15}
        load={(query) => client.GET('/requests', { params: { query } })}
        keyOf={({ id }) => id}
        firstSort="submittedAt"
        firstOrder="desc"
        empty="No request has been made yet."
        filters={[
          useParticipantFilter(),
          { name: 'kind', label: 'Kind', options: kindOptions },
          { name: 'status', label: 'Status', options: optionsOf(requestStatuses) },
          { name: 'step', label: 'Waiting at', options: stepOptions },
        ]}
        narrowings={{ timing: () => 'requests with an overdue task' }}
        columns={columnsOf(me.isOfficer)}
      />
    </Page>
  );
}

export function RecentRequests({ filter }: { filter: { userId: string } | { participantId: string } }) {
  const recent = useRead(['recent requests', filter], () =>
    client.GET('/requests', { params: { query: { ...filter, pageSize: 10 } } }),
  );
  return (
    <Loaded query={recent}>
      {({ items }) =>
        items.length > 0 ? (
          <Rows label="Latest requests" rows={items} keyOf={({ id }) => id} columns={columnsOf(false)} />
        ) : (
          <Empty>There are none.</Empty>
        )
      }
    </Loaded>
  );
}
