export const participantRoles = ['user', 'participant-admin', 'signatory'] as const;
/** The BTr roles that change things. The Auditor only reads. */
export const actingOfficerRoles = [
  'user-administrator',
  'approving-officer',
  'system-administrator',
] as const;
export const officerRoles = [...actingOfficerRoles, 'auditor'] as const;
/** Those who can start a request. */
export const preparerRoles = ['participant-admin', ...actingOfficerRoles] as const;
export const roles = [...participantRoles, ...officerRoles] as const;
export type Role = (typeof roles)[number];

export const roleTitles: Record<Role, string> = {
  user: 'User',
  'participant-admin': 'Participant Admin',
  signatory: 'Signatory',
  'user-administrator': 'User Administrator',
  'approving-officer': 'Approving Officer',
  'system-administrator': 'System Administrator',
  auditor: 'Auditor',
};

/** BTr is the participant with this id, so officers are enrolled, renewed and removed as users are. */
export const treasuryId = '00000000-0000-4000-8000-000000000b71';

export interface Person {
  id: string;
  participantId: string;
  roles: readonly Role[];
  /** The other accounts that BTr has confirmed as this person's. */
  otherAccounts?: readonly string[] | undefined;
}

type Account = Pick<Person, 'id' | 'otherAccounts'>;
type Holder = Account & Pick<Person, 'roles'>;

export function accountsOf({ id, otherAccounts = [] }: Account): string[] {
  return [id, ...otherAccounts];
}

export function areOnePerson(one: Account, other: Account): boolean {
  return accountsOf(one).includes(other.id) || accountsOf(other).includes(one.id);
}

export function countPeople(accounts: readonly Account[]): number {
  return accounts.filter((one, at) => accounts.findIndex((other) => areOnePerson(one, other)) === at).length;
}

/** Those who stay. A leaver's other account cannot stand in for her, so it loses the roles that she leaves. */
export function afterLeaving<T extends Holder>(users: readonly T[], leavers: readonly Holder[]): T[] {
  return users
    .filter(({ id }) => !leavers.some((leaver) => leaver.id === id))
    .map((user) => {
      const left = leavers.filter((leaver) => areOnePerson(leaver, user)).flatMap((leaver) => leaver.roles);
      return { ...user, roles: user.roles.filter((role) => !left.includes(role)) };
    });
}

export function holdsAny(person: Pick<Person, 'roles'>, wanted: readonly Role[]): boolean {
  return person.roles.some((role) => wanted.includes(role));
}

export function isRole(name: string): name is Role {
  return Object.hasOwn(roleTitles, name);
}

export function isOfficerRole(role: Role): boolean {
  return holdsAny({ roles: [role] }, officerRoles);
}

export function isOfficer(person: Person): boolean {
  return person.participantId === treasuryId;
}

/** BTr sees every participant; anyone else sees their own. */
export function maySee(person: Person, participantId: string): boolean {
  return isOfficer(person) || person.participantId === participantId;
}

export function describeRoles(wanted: readonly Role[]): string {
  return wanted.map((role) => roleTitles[role]).join(' or ');
}
