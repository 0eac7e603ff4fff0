import { Alert, List } from '@mantine/core';
import { BusinessCalendar, type BusinessWeek, type SpecialDay } from '@nross/policy';
import { client, send } from '../api/client';
import { clockOf } from '../time';
import { counted } from '../words';

/** The pickups of a date that would fall outside its hours. With no `day`, it has those of the usual week. */
export async function readLostPickups(date: string, day: SpecialDay | null, week: BusinessWeek) {
  const calendar = new BusinessCalendar(week, day ? [day] : []);
  const { items } = await send(client.GET('/pickups', { params: { query: { date } } }));
  return items.filter(
    ({ status, slot, until = slot }) =>
      status === 'booked' && !calendar.isOpenThroughout({ from: new Date(slot), until: new Date(until) }),
  );
}

export function LostPickups({ pickups }: { pickups: Awaited<ReturnType<typeof readLostPickups>> }) {
  if (pickups.length === 0) return null;
  return (
    <Alert role="status" color="red" title={`This cancels ${counted(pickups.length, 'pickup')}`}>
      <List size="sm">
        {pickups.map(({ id, slot, userName, participantName }) => (
          <List.Item key={id}>
            {clockOf(slot)}: {userName}, {participantName}
          </List.Item>
        ))}
      </List>
      Each user and Participant Admin is told, and books again.
    </Alert>
  );
}
