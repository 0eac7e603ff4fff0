import { whatToBring } from '@nross/policy';
import { Card, Facts } from '@nross/ui';
import { client, useRead } from '../api/client';
import { clockOf, longDayOf, zoneName } from '../time';

/** The user's appointment at BTr, while there is one. */
export function OwnPickups() {
  const pickups = useRead(['own pickups'], () => client.GET('/session/pickups'), { seconds: 60 });
  return pickups.data?.items.map(({ id, slot, reference, bringsToken = false }) => (
    <Card key={id} title="Your appointment at BTr" lead="Your Participant Admin can move it.">
      <Facts
        of={{
          When: `${longDayOf(slot)}, ${clockOf(slot)} ${zoneName()}`,
          Where: 'The System Administrator’s counter',
          'What to bring': whatToBring(bringsToken),
          Request: reference,
        }}
      />
    </Card>
  ));
}
