import { Injectable } from '@nestjs/common';
import { Store } from '@nross/platform';
import type { AdmissionFacts, PasswordFacts, SpecialDay } from '@nross/policy';
import type { Participant } from '../participants/participant.entity';
import type { Person, User } from '../users/user.entity';

/** Whoever presents a certificate, with all that decides whether their call is accepted. */
export interface TokenHolder extends AdmissionFacts, PasswordFacts {
  user: Person & Pick<User, 'roles' | 'status' | 'otherAccounts'>;
  participant: Pick<Participant, 'name' | 'status' | 'workstations' | 'continuity'>;
  serial: string;
  firstLogin: boolean;
  /** Its holder has logged in with this certificate. */
  used: boolean;
  tokenPasswordChosenAt: Date | null;
  /** Null unless the session exists, and was opened with this certificate. */
  openedAt: Date | null;
  lastSeenAt: Date | null;
  /** An officer's word on the date, if there is one. */
  calendarEdit: { day: SpecialDay | null } | null;
}

const sql = `
  SELECT key,
    json_build_object('id', u.id, 'participantId', u.participant_id, 'username', u.username, 'givenName', u.given_name,
      'middleName', u.middle_name, 'familyName', u.family_name,  'roles', u.roles, 'status', u.status,
      'otherAccounts', u.other_accounts
    ) AS "user",
    json_build_object('name', p.name, 'status', p.status, 'workstations', p.workstations, 'continuity', p.continuity
    ) AS participant,
    u.agreement_accepted_at IS NULL AS "firstLogin",
    c.serial, c.not_after AS "notAfter", c.handed_over_at AS "handedOverAt", c.blocked_at AS "blockedAt",
    c.revoked_at AS "revokedAt", c.used, c.token_password_chosen_at AS "tokenPasswordChosenAt",
    w.hash, w.initial, w.expires_at AS "expiresAt", w.failures,
    s.opened_at AS "openedAt", s.last_seen_at AS "lastSeenAt",
    (SELECT json_build_object('day', day) FROM calendar_edits WHERE date = split_part(key, ' ', 3)::date) AS "calendarEdit"
  FROM keys
  JOIN admissions c ON c.fingerprint = split_part(key, ' ', 1)
  JOIN users u ON u.id = c.user_id
  JOIN participants p ON p.id = u.participant_id
  JOIN passwords w ON w.user_id = u.id
  LEFT JOIN sessions s ON s.token_hash = split_part(key, ' ', 2) AND s.fingerprint = c.fingerprint`;

/** Every call is judged on this one query, which is why it is written by hand. */
@Injectable()
export class TokenHoldersService {
  private readonly read: (key: string) => Promise<TokenHolder | undefined>;

  constructor(store: Store) {
    this.read = store.reader('token-holders', sql);
  }

  find(fingerprint: string, tokenHash: string, date: string): Promise<TokenHolder | undefined> {
    return this.read(`${fingerprint} ${tokenHash} ${date}`);
  }
}
