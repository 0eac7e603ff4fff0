import { steps } from '@nross/policy';
import { Page, Quiet } from '@nross/ui';
import { client } from '../api/client';
import { List, useParticipantFilter } from '../lists/list';
import { useMe } from '../session/me';
import { dayOf } from '../time';
import { counted, optionsOf, renewalStates, State, stepOptions, To } from '../words';
import { RenewAll } from './renew-all';

export function RenewalsPage() {
  const { isOfficer } = useMe();
  return (
    <Page
      title="Certificates by renewal state"
      lead={<To path="/dashboard">Back to the renewals dashboard</To>}
    >
      <RenewAll />
      <List
        noun="live certificate"
        seconds={10}
        load={(query) => client.GET('/renewals', { params: { query } })}
        keyOf={({ serial }) => serial}
        firstSort="daysLeft"
        exports={{ renewals: 'Download this list' }}
        empty="There are no live certificates."
        filters={[
          useParticipantFilter(),
          { name: 'state', label: 'State', options: optionsOf(renewalStates) },
          { name: 'step', label: 'Waiting at', options: stepOptions },
        ]}
        narrowings={{
          minDays: (days) => `those with at least ${counted(Number(days), 'day')} left`,
          maxDays: (days) => `those with at most ${counted(Number(days), 'day')} left`,
        }}
        columns={[
          {
            label: 'Holder',
            sort: 'holder',
            cell: ({ userId, holderName, username }) => (
              <>
                <To path={`/users/${userId}`}>{holderName}</To>
                <Quiet>{username}</Quiet>
              </>
            ),
          },
          isOfficer && {
            label: 'Participant',
            sort: 'participant',
            cell: ({ participantName }) => participantName,
          },
          {
            label: 'Expires',
            sort: 'daysLeft',
            cell: ({ notAfter, daysLeft }) => (
              <>
                {dayOf(notAfter)}
                <Quiet>{inDays(daysLeft)}</Quiet>
              </>
            ),
          },
          { label: 'State', sort: 'state', cell: ({ state }) => <State of={renewalStates} is={state} /> },
          {
            label: 'Request',
            cell: ({ requestId, reference, step }) =>
              requestId && (
                <>
                  <To path={`/requests/${requestId}`}>{reference}</To>
                  {step && <Quiet>At “{steps[step].title}”</Quiet>}
                </>
              ),
          },
        ]}
      />
    </Page>
  );
}

function inDays(days: number): string {
  if (days === 0) return 'Today';
  return days > 0 ? `In ${counted(days, 'day')}` : `${counted(-days, 'day')} ago`;
}
