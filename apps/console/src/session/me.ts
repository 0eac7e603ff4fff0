import { holdsAny, isOfficer, preparerRoles, type Role } from '@nross/policy';
import { createContext, use } from 'react';
import type { Schemas } from '../api/client';

export const CurrentSession = createContext<Schemas['Session'] | undefined>(undefined);

/** Who is logged in. It decides only what is offered: the server decides what is allowed. */
export function useMe() {
  const session = use(CurrentSession);
  if (!session) throw new Error('This page needs a session.');
  const { user } = session;
  const is = (...roles: Role[]) => holdsAny(user, roles);
  const hasTasks = is('signatory', ...preparerRoles);
  return {
    ...session,
    is,
    hasTasks,
    isOfficer: isOfficer(user),
    administers: hasTasks || is('auditor'),
    prepares: is(...preparerRoles),
  };
}
export type Me = ReturnType<typeof useMe>;
