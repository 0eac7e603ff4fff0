import { Injectable } from '@nestjs/common';
import { lookups, type RequestContent, type User } from '@nross/contracts';
import { Peers, type Transaction } from '@nross/platform';
import { Refusal, removesUser, type Role } from '@nross/policy';
import { keepsEveryRole } from '../kinds/users';
import type { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';

/** The roles that a request leaves a user with, if it changes them. */
function rolesAfter(content: RequestContent, userId: string): Role[] | undefined {
  if ('ground' in content && removesUser(content.ground)) return [];
  if (content.kind !== 'participant-details') return undefined;
  return content.users.find((user) => user.userId === userId)?.roles;
}

/** Finds the change of roles that is harmless by itself, and not beside the requests that are open. */
@Injectable()
export class HoldersService {
  constructor(
    private readonly requests: RequestsService,
    private readonly peers: Peers,
  ) {}

  /** A leaver's removal is never refused for this. Another request's promotion may be rejected, so it does not count. */
  async requireHolders({ id, participantId, content }: ChangeRequest, tx: Transaction): Promise<void> {
    if (content.kind !== 'participant-details' || !content.users.some(({ roles }) => roles)) return;
    const others = (await this.requests.goingShares(participantId, undefined, tx)).flatMap(
      ({ request, userId }) => {
        const kept = rolesAfter(request.content, userId);
        return request.id !== id && kept ? { reference: request.reference, userId, kept } : [];
      },
    );
    if (others.length === 0) return;

    const users = (await this.peers.ask(lookups.findRoll, { participantId }))?.users ?? [];
    const loses = (user: User, role: Role) =>
      others.filter(({ userId, kept }) => userId === user.id && !kept.includes(role));
    const before = users.map((user) => ({
      ...user,
      roles: user.roles.filter((role) => loses(user, role).length === 0),
    }));
    const after = before.map((user) => ({ ...user, roles: rolesAfter(content, user.id) ?? user.roles }));
    const verdict = keepsEveryRole(before, after);
    if (!verdict) return;
    const references = users
      .flatMap((user) => user.roles.flatMap((role) => loses(user, role)))
      .map(({ reference }) => reference);
    throw new Refusal(
      'last-holder',
      `${verdict.message} Another holder loses the role in ${[...new Set(references)].join(' or ')}.`,
      {
        field: 'content.users',
      },
    );
  }
}
