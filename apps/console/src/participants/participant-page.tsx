import { Button } from '@mantine/core';
import { Card, Facts, Loaded, Page } from '@nross/ui';
import { Link, useParams } from 'react-router';
import { useRead } from '../api/client';
import { readParticipant, useGroups } from '../api/reads';
import { address } from '../address';
import { RecentRequests } from '../requests/requests-page';
import { useMe } from '../session/me';
import { dayOf, fullTimeOf, timeOf } from '../time';
import { participantStatuses, State, To } from '../words';

const related = {
  '/users': 'Users',
  '/dashboard': 'Renewals',
  '/requests': 'All requests',
  '/tokens': 'Tokens',
  '/certificates': 'Certificates',
};

export function ParticipantPage() {
  const { participantId = '' } = useParams();
  const query = useRead(['participant', participantId], () => readParticipant(participantId));
  const groups = useGroups().data?.groups;
  const newRequest = useMe().prepares && query.data && (
    <Button component={Link} to={address('/requests/new', { participantId })}>
      New request
    </Button>
  );
  return (
    <Page title={query.data?.name ?? 'Participant'} actions={newRequest}>
      <Loaded query={query}>
        {({ status, shortName, investorType, representatives, workstations, continuity, createdAt }) => (
          <>
            <div className="columns">
              <Card title="Details">
                <Facts
                  of={{
                    Status: <State of={participantStatuses} is={status} />,
                    'Short name': shortName,
                    'Investor type': groups?.find(({ code }) => code === investorType)?.name,
                    'Participant since': dayOf(createdAt),
                    Representatives:
                      representatives.map(({ name }) => name).join('\n') ||
                      'None: users collect their own tokens',
                    Workstations: workstations.join('\n') || 'None listed: any address may connect',
                    'Continuity access':
                      continuity
                        .map(({ from, until }) => `${timeOf(from)} to ${fullTimeOf(until)}`)
                        .join('\n') || 'None',
                  }}
                />
              </Card>
              <Card title="See also">
                <ul className="plain-list">
                  {Object.entries(related).map(([path, label]) => (
                    <li key={path}>
                      <To path={address(path, { participantId })}>{label}</To>
                    </li>
                  ))}
                </ul>
              </Card>
            </div>
            <Card title="Latest requests">
              <RecentRequests filter={{ participantId }} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
