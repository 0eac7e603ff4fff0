import { Button, Group, Stack, TextInput } from '@mantine/core';
import { Empty, Loaded, Page, Quiet } from '@nross/ui';
import { DateTime } from 'luxon';
import { client, useRead } from '../api/client';
import { useAddress } from '../address';
import { Rows } from '../lists/rows';
import { clockOf, longDayOf, today, zoneName } from '../time';
import { pickupStatuses, State, To } from '../words';
import { TaskActions } from './task-actions';

export function PickupsPage() {
  const { values, change } = useAddress();
  const date = values.date ?? today();
  const pickups = useRead(['pickups', date], () => client.GET('/pickups', { params: { query: { date } } }), {
    seconds: 10,
  });
  const move = (days: number) =>
    change({ date: DateTime.fromISO(date).plus({ days }).toISODate() ?? undefined });

  return (
    <Page title="Pickups" lead={`Appointments at the System Administrator’s counter on ${longDayOf(date)}.`}>
      <Stack className="card">
        <Group align="flex-end" gap="xs">
          <TextInput
            type="date"
            label="Day"
            value={date}
            onChange={({ target }) => change({ date: target.value }, true)}
          />
          <Button variant="default" onClick={() => move(-1)}>
            Day before
          </Button>
          <Button variant="default" onClick={() => move(1)}>
            Day after
          </Button>
        </Group>
        <Loaded query={pickups}>
          {({ items }) =>
            items.length === 0 ? (
              <Empty>No pickup is booked for this day.</Empty>
            ) : (
              <Rows
                label="Pickups"
                rows={items}
                keyOf={({ id }) => id}
                columns={[
                  { label: zoneName(), cell: ({ slot }) => clockOf(slot) },
                  {
                    label: 'For',
                    cell: ({ userName, participantName }) => (
                      <>
                        {userName}
                        <Quiet>{participantName}</Quiet>
                      </>
                    ),
                  },
                  {
                    label: 'Request',
                    cell: ({ requestId, reference }) => (
                      <To path={`/requests/${requestId}`}>
                        <span className="nowrap">{reference}</span>
                      </To>
                    ),
                  },
                  { label: 'Status', cell: ({ status }) => <State of={pickupStatuses} is={status} /> },
                  { label: 'Actions', cell: ({ task }) => task && <TaskActions task={task} /> },
                ]}
              />
            )
          }
        </Loaded>
      </Stack>
    </Page>
  );
}
