import type { Office } from './office';
import { madeUp } from './papers';

/** Made-up banks and people, enrolled as real ones would be. */
export async function addSamples(office: Office, onStep: () => void): Promise<void> {
  const onboarding = await office.record(undefined, {
    kind: 'participant-onboarding',
    participant: { name: 'Bangko Parañaque (made up)', shortName: 'bpq', investorType: 'dealer' },
    agreementSigned: true,
    feesPaid: true,
    users: [
      madeUp('Ma. Teresa//dela Cruz', ['participant-admin']),
      madeUp('Rogelio/Santos/Abad', ['signatory']),
      madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid', 'holdings.view']),
    ],
  });
  const { users } = await office.carry(onboarding, { onStep });
  for (const { username } of users) await office.seatOf({ username: String(username) });
}
