import { NativeSelect, SimpleGrid } from '@mantine/core';
import { describeRoles, steps } from '@nross/policy';
import { Card, Empty, Loaded, Page, Quiet } from '@nross/ui';
import { Link } from 'react-router';
import { client, useRead } from '../api/client';
import { address, useAddress } from '../address';
import { useParticipantFilter } from '../lists/list';
import { Rows } from '../lists/rows';
import { useMe } from '../session/me';
import { clockOf, dayOf, zoneName } from '../time';
import { renewalStates, To } from '../words';
import './dashboard.css';
import { RenewAll } from './renew-all';
import { states, WeekChart } from './week-chart';

const seconds = 10;

export function DashboardPage() {
  const { isOfficer } = useMe();
  const { values, change } = useAddress();
  const { participantId } = values;
  const filter = useParticipantFilter();
  const figures = useRead(
    ['figures', participantId],
    () => client.GET('/renewals/figures', { params: { query: { participantId } } }),
    { seconds },
  );
  const list = (query: Parameters<typeof address>[1]) => address('/renewals', { participantId, ...query });

  const chooser = filter && (
    <NativeSelect
      aria-label="Participant"
      maw={300}
      data={[{ value: '', label: 'All participants' }, ...filter.options]}
      value={participantId ?? ''}
      onChange={(event) => change({ participantId: event.target.value })}
    />
  );
  return (
    <Page
      title="Renewals"
      lead={figures.data && `As of ${clockOf(figures.data.asOf)} ${zoneName()}. This page updates by itself.`}
      actions={chooser}
    >
      <RenewAll />
      <Loaded query={figures}>
        {({ byState, byWeek, byParticipant, byStep, overdueTasks }) => (
          <>
            <ul className="plain-list counts" aria-label="Counts">
              {states.map((state) => (
                <li key={state} data-state={state}>
                  <Count to={list({ state })} count={byState[state]} label={renewalStates[state][0]} />
                </li>
              ))}
              <li>
                <Count
                  to={address('/requests', { participantId, timing: 'overdue' })}
                  count={overdueTasks}
                  label="Overdue tasks"
                />
              </li>
            </ul>
            <Card
              title="Expiries by week"
              lead="Live certificates that expire in each of the next twelve weeks."
            >
              <WeekChart weeks={byWeek} linkTo={({ minDays, maxDays }) => list({ minDays, maxDays })} />
            </Card>
            <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg">
              <Card title="Who has not filed" lead="Renewal is open, and there is no request.">
                {byState.due === 0 ? (
                  <Empty>Every certificate that is due has a request.</Empty>
                ) : isOfficer && !participantId ? (
                  <Rows
                    label="Participants that have not filed"
                    rows={byParticipant
                      .filter((row) => row.byState.due > 0)
                      .sort((a, b) => b.byState.due - a.byState.due)}
                    keyOf={(row) => row.participantId}
                    columns={[
                      {
                        label: 'Participant',
                        cell: (row) => (
                          <To path={list({ participantId: row.participantId, state: 'due' })}>
                            {row.participantName}
                          </To>
                        ),
                      },
                      { label: 'Certificates due', cell: (row) => row.byState.due },
                    ]}
                  />
                ) : (
                  <DueUsers participantId={participantId} />
                )}
              </Card>
              <Card title="Where open renewals are waiting" lead="Replacements and reissues count too.">
                {byStep.length === 0 ? (
                  <Empty>No renewal is open.</Empty>
                ) : (
                  <Rows
                    label="Open renewals by step"
                    rows={byStep}
                    keyOf={({ step }) => step}
                    columns={[
                      {
                        label: 'Step',
                        cell: ({ step }) => (
                          <To path={list({ step })}>
                            <span className="nowrap">{steps[step].title}</span>
                          </To>
                        ),
                      },
                      { label: 'With', cell: ({ step }) => describeRoles(steps[step].roles) },
                      { label: 'Certificates', cell: ({ count }) => count },
                    ]}
                  />
                )}
              </Card>
            </SimpleGrid>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Count({ to, count, label }: { to: string; count: number; label: string }) {
  return (
    <Link className="card" to={to}>
      <strong>{count.toLocaleString('en')}</strong> <span>{label}</span>
    </Link>
  );
}

function DueUsers({ participantId }: { participantId: string | undefined }) {
  const due = useRead(
    ['due', participantId],
    () => client.GET('/renewals', { params: { query: { participantId, state: 'due', pageSize: 10 } } }),
    { seconds },
  );
  return (
    <Loaded query={due}>
      {({ items, total }) => (
        <>
          <Rows
            label="Users who are due"
            rows={items}
            keyOf={({ serial }) => serial}
            columns={[
              {
                label: 'User',
                cell: ({ userId, holderName }) => <To path={`/users/${userId}`}>{holderName}</To>,
              },
              { label: 'Expires', cell: ({ notAfter }) => dayOf(notAfter) },
            ]}
          />
          {total > items.length && (
            <Quiet>
              The {items.length} most pressing, of {total}.
            </Quiet>
          )}
        </>
      )}
    </Loaded>
  );
}
