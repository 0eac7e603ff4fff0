import { z } from 'zod';
import { authorityEvents } from './certificate-authority';
import { identityEvents } from './identity';
import { profileEvents } from './profiles';
import { requestEvents } from './requests';
import { sharedEvents } from './shared';

/** Every event, with its details as they are written today. `readEvent` is more lenient. */
export const eventDetails = {
  ...identityEvents,
  ...authorityEvents,
  ...profileEvents,
  ...requestEvents,
  ...sharedEvents,
};
export type EventName = keyof typeof eventDetails;
export type EventDetails<N extends EventName> = z.output<(typeof eventDetails)[N]>;

/** A misfit is the publisher's bug, and not the caller's mistake, so this throws no refusal. */
export function checkDetails(name: EventName, details: unknown): void {
  const { error } = eventDetails[name].safeParse(details);
  if (error) throw new Error(`The details of ${name} do not fit its contract.\n${z.prettifyError(error)}`);
}
