import { z } from 'zod';
import { participantStatus, role, specialDay } from '../model/people';
import { ending } from '../model/registries';
import { detailChanges, newParticipant, newUser } from '../model/request-content';
import { recorded } from './recorded';
import { beforeAndAfter, none, time, uuid } from './shapes';

const admission = z.strictObject({ serial: z.string() });
const wrongPassword = z.strictObject({ failures: z.int() });
const custodian = z.strictObject({ custodian: z.string() });
const person = newUser.omit({ functions: true });

/** The optional fields come with those who are taken over from an earlier system. */
const createdParticipant = newParticipant.extend({
  id: uuid.optional(),
  letter: z.string().optional(),
  status: participantStatus.optional(),
});
const createdUser = person.extend({
  username: z.string(),
  id: uuid.optional(),
  participantId: uuid.optional(),
});

export const identityEvents = {
  'access.blocked': admission,
  'access.unblocked': admission,
  'access.admitted': admission,
  'access.withdrawn': admission,
  'agreement.accepted': none,
  'session.opened': z.strictObject({ address: z.string() }),
  'session.closed': none,
  'login.failed': wrongPassword,
  'account.locked': wrongPassword,
  'password.created': none,
  'password.changed': none,
  'password.expiring': none,
  'token-password.changed': z.strictObject({ serial: z.string(), chosenAt: time }),
  'token-password.reset': z.strictObject({ serial: z.string(), tokenSerial: z.string() }),
  'participant.created': z.strictObject({ after: recorded(createdParticipant) }),
  'participant.changed': z.strictObject(beforeAndAfter(recorded(detailChanges.omit({ users: true })))),
  'participant.status-changed': z.strictObject(beforeAndAfter(z.strictObject({ status: participantStatus }))),
  'participant.left-without-admin': none,
  'accounts.joined': z.strictObject({ accounts: z.array(uuid) }),
  'accounts.separated': z.strictObject({ accounts: z.array(uuid), reason: z.string() }),
  'continuity.granted': z.strictObject({ after: z.strictObject({ from: time, until: time }) }),
  'user.created': z.strictObject({ after: recorded(createdUser) }),
  'user.changed': z.strictObject(beforeAndAfter(recorded(person.omit({ clearedOn: true }).partial()))),
  'user.removed': z.strictObject({
    ground: ending,
    before: z.strictObject({ status: z.literal('active') }),
    after: z.strictObject({ status: z.literal('removed') }),
  }),
  'role.short': z.strictObject({ role, able: z.int(), lasting: z.int() }),
  'custodian.proposed': z.strictObject({ custodian: z.string(), inForceAt: time }),
  'custodian.confirmed': custodian,
  'custodian.stopped': custodian,
  'custodian.appointed': custodian,
  'recovery.begun': none,
  'recovery.completed': none,
  'recovery.refused': none,
  /** Null is an ordinary day. */
  'calendar.changed': z.strictObject(beforeAndAfter(recorded(specialDay).nullable())),
};
