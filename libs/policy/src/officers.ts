import { canLogIn } from './access';
import type { BusinessCalendar } from './calendar';
import type { UserFacts } from './eligibility';
import { fullName } from './names';
import { daysLeft } from './renewal';
import { actingOfficerRoles, areOnePerson, countPeople, roleTitles, type Role } from './roles';

/** An officer's own request needs a colleague in the same role. */
const holdersNeeded = 2;

/** How long a recovery secret waits when nobody vouches for it, and how many officers can cut that short. */
export const custodianNotice = { days: 7, confirmations: 2 };

export interface RoleCover {
  role: Role;
  /** Its holders who can log in. Two accounts of one person count once. */
  able: number;
  /** Those of them whose certificate is not yet due for renewal. */
  lasting: number;
  warning: string | null;
}

/** How far each of BTr's acting roles is from having nobody. */
export function coverOf(
  officers: readonly UserFacts[],
  now: Date,
  calendar: BusinessCalendar,
  renewalDays: number,
): RoleCover[] {
  const isDue = ({ certificate }: UserFacts) =>
    !certificate || daysLeft(new Date(certificate.notAfter), now, calendar) <= renewalDays;
  return actingOfficerRoles.map((role) => {
    const holders = officers.filter(({ status, roles }) => status === 'active' && roles.includes(role));
    const able = holders.filter((one) => canLogIn(one));
    const due = able.filter(isDue);
    const out = holders.filter((one) => !able.includes(one));
    const [people, lasting] = [countPeople(able), countPeople(able.filter((one) => !isDue(one)))];
    const warning = lasting < holdersNeeded ? warningOf(roleTitles[role], people, out, due) : null;
    return { role, able: people, lasting, warning };
  });
}

function warningOf(title: string, able: number, out: UserFacts[], due: UserFacts[]): string {
  const named = (label: string, people: UserFacts[]) =>
    people.length > 0 ? ` ${label}: ${people.map(fullName).join(', ')}.` : '';
  const who = named('Shut out', out) + named('Due for renewal', due);
  if (able === 0)
    return `No ${title} can log in.${who} If no request can restore one, the custodians must run "nross recover".`;
  return able < holdersNeeded
    ? `Only one ${title} can log in.${who} Restore a second, or give the role to another officer.`
    : `Fewer than two ${title}s will be left unless BTr renews.${who}`;
}

/** The lifetime of a first officer's certificate. Each holder of a role expires about a quarter before the last. */
export function staggeredDays(lifetime: number, place: number, holders: number): number {
  return lifetime - place * Math.min(90, Math.floor(lifetime / holders));
}

/**
 * Shares BTr's own renewals among as few requests as leave an evaluator, an endorser and an issuer outside each.
 * An officer whom nobody could serve comes last, alone, so that the refusal holds up no other.
 */
export function officerBatches<T extends UserFacts>(due: T[], everyone: T[]): T[][] {
  const able = everyone.filter((one) => canLogIn(one));
  const served = (batch: T[]) =>
    canFill(
      actingOfficerRoles,
      able.filter((one) => !batch.some((officer) => areOnePerson(officer, one))),
    );
  const batches: T[][] = [];
  for (const officer of due) {
    const batch = batches.find((others) => served([...others, officer]));
    if (batch) batch.push(officer);
    else batches.push([officer]);
  }
  return [...batches.filter(served), ...batches.filter((batch) => !served(batch))];
}

/** Whether each role can go to a different person. */
function canFill([role, ...rest]: readonly Role[], people: UserFacts[]): boolean {
  if (!role) return true;
  const without = (one: UserFacts) => people.filter((other) => !areOnePerson(other, one));
  return people.some((one) => one.roles.includes(role) && canFill(rest, without(one)));
}
