import type { Input, lookups, Principal } from '@nross/contracts';
import { isOfficerRole, treasuryId, type Role } from '@nross/policy';
import { bankId, holderOf, type TestService } from '@nross/testing';
import { randomUUID } from 'node:crypto';

const person = (role: Role, name: string, more: Partial<Principal> = {}) => ({
  ...holderOf(role, more),
  email: `${name}@people.example`,
});

export const people = {
  admin: person('participant-admin', 'luz'),
  signatory: person('signatory', 'ramon'),
  nino: person('user', 'nino', { name: 'Niño Reyes Peñaflor' }),
  jose: person('user', 'jose', { name: 'José Ibáñez' }),
  zoe: person('user', 'zoe', { name: 'Zoë Muñoz' }),
  otherAdmin: person('participant-admin', 'other', { participantId: randomUUID() }),
  evaluator: person('user-administrator', 'evaluator'),
  endorser: person('approving-officer', 'endorser'),
  issuer: person('system-administrator', 'issuer'),
};

/** Stands in for the identity service. */
export function listRecipients({ participantId, roles, userIds }: Input<typeof lookups.listRecipients>) {
  const holds = (one: Principal, role: Role) =>
    one.roles.includes(role) && one.participantId === (isOfficerRole(role) ? treasuryId : participantId);
  return Object.values(people).filter(
    (one) => userIds.includes(one.id) || roles.some((role) => holds(one, role)),
  );
}

export const taskNotice = (roles: Role[], barred: string[] = []) => ({
  ...{ taskId: randomUUID(), step: 'approve', dueAt: '2027-03-01T09:00:00.000Z' },
  ...{ roles, barred, urgent: false },
});

export const appointment = {
  ...{ from: '2027-03-02T02:00:00.000Z', until: '2027-03-02T02:30:00.000Z' },
  ...{ userName: 'José Ibáñez', revision: 0 },
};

export const renewalNotice = {
  serial: '4A01',
  notAfter: '2027-03-08T09:00:00.000Z',
  daysLeft: 7,
  reminds: true,
};

/** The signatory hears that a request waits, and the admin that it was rejected. */
export async function rejected(service: TestService, reason = 'Not needed.') {
  const requestId = randomUUID();
  const reference = `R-${requestId.slice(0, 8)}`;
  const about = { requestId, participantId: bankId };
  await service.deliver(
    service.message('task.opened', {
      ...about,
      summary: `${reference} is waiting.`,
      details: taskNotice(['signatory']),
    }),
    service.message('request.closed', {
      ...about,
      summary: `${reference} was rejected. ${reason}`,
      details: { status: 'rejected', submittedBy: people.admin.id },
    }),
  );
  return { reference, requestId };
}
