import type { ReceivedEvent } from '@nross/contracts';
import {
  actingOfficerRoles,
  isOfficerRole,
  isRole,
  officerRoles,
  treasuryId,
  type Role,
} from '@nross/policy';

export interface Audience {
  /** BTr roles mean BTr's officers; the others mean the people of the event's participant. */
  roles?: Role[];
  userIds?: (string | null)[];
  except?: string[];
  urgent?: boolean;
  /** Those in `userIds` are told even if they are no longer users. */
  evenIfRemoved?: boolean;
  /** The request may be one that they cannot see. */
  unlinked?: boolean;
}

/** Who is told of an event, if anyone. */
export function audienceOf(event: ReceivedEvent): Audience | undefined {
  const { userId, participantId } = event;
  // BTr has no Participant Admin: its User Administrators look after its officers.
  const admin: Role = participantId === treasuryId ? 'user-administrator' : 'participant-admin';

  switch (event.name) {
    case 'task.opened':
    case 'task.reminded':
      return {
        roles: event.details.roles.filter(isRole),
        except: event.details.barred,
        urgent: event.details.urgent,
      };
    case 'task.escalated': {
      const { urgent } = event.details;
      const roles = event.details.roles.filter(isRole);
      const above = roles.map((role): Role => (isOfficerRole(role) ? 'approving-officer' : 'signatory'));
      return { roles: [...roles, ...above, ...(roles.includes('signatory') ? [admin] : [])], urgent };
    }
    case 'task.stranded': {
      // A participant can do nothing about BTr's steps. For its own, a User Administrator records its paper form.
      const withTreasury = event.details.roles?.filter(isRole).some(isOfficerRole);
      const roles: Role[] = withTreasury
        ? [...actingOfficerRoles]
        : [admin, 'signatory', 'user-administrator'];
      return { roles, urgent: true };
    }
    case 'request.closed':
      return {
        roles: participantId === treasuryId || event.details.undisclosed ? [] : [admin],
        userIds: [event.details.submittedBy],
      };
    case 'request.share-rejected':
      return { roles: [admin] };
    case 'renewal.window-opened':
      // When a reminder falls on the same day, the reminder says enough.
      return event.details.reminds ? undefined : { roles: [admin], userIds: [userId] };
    case 'renewal.reminder':
    case 'certificate.revoked':
    case 'access.unblocked':
      return { roles: [admin], userIds: [userId] };
    case 'report.followed-up':
    case 'access.blocked':
    case 'account.locked':
    case 'token-password.reset':
      return { roles: [admin], userIds: [userId], urgent: true };
    case 'participant.status-changed':
      return { roles: ['participant-admin', 'signatory'], urgent: true };
    case 'role.short':
    case 'custodian.proposed':
    case 'custodian.stopped':
    case 'recovery.begun':
    case 'recovery.refused':
      return { roles: [...officerRoles], urgent: true };
    case 'custodian.appointed':
      return { roles: [...officerRoles] };
    case 'participant.left-without-admin':
      return { roles: ['signatory', 'user-administrator'] };
    case 'password.created':
      // A new user's first password is no news. A reset is, since someone else may have asked for it.
      return event.clause === 'B.3.2.2.1' ? { roles: [admin], userIds: [userId], urgent: true } : undefined;
    case 'request.pickup-booked':
    case 'request.pickup-missed':
      return { roles: [admin], userIds: [userId] };
    case 'request.pickup-cancelled':
      // An enrolment that is withdrawn has removed its user by now, who still means to come.
      return { roles: [admin], userIds: [userId], urgent: true, evenIfRemoved: true };
    case 'continuity.granted':
      return { roles: [admin, 'signatory'], urgent: true, unlinked: true };
    case 'installation.expiring':
      return { roles: ['system-administrator', 'approving-officer'] };
    case 'password.expiring':
    case 'profile.changed':
      return { userIds: [userId] };
    default:
      return undefined;
  }
}
