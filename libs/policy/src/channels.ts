import { actingOfficerRoles, holdsAny, type Person } from './roles';

/**
 * How a request arrives.
 * - `online`: a Participant Admin prepares it, and a signatory approves it.
 * - `paper`: a User Administrator records a signed form, which counts as its evaluation.
 * - `treasury`: an officer starts it for BTr.
 * - `report`: someone reports a lost or compromised token.
 * - `clock`: a certificate expired.
 */
export const channels = ['online', 'paper', 'treasury', 'report', 'clock'] as const;
export type Channel = (typeof channels)[number];

export function channelFor(person: Person, onPaper: boolean): Channel {
  if (onPaper) return 'paper';
  return holdsAny(person, actingOfficerRoles) ? 'treasury' : 'online';
}
