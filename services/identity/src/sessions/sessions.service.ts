import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups, type Connection, type Input } from '@nross/contracts';
import { Context, Every, Handles, sha256, Store, type Transaction } from '@nross/platform';
import { fullName } from '@nross/policy';
import { randomBytes } from 'node:crypto';
import { LessThan, Not, Repository } from 'typeorm';
import { about, actorOf, type Person, type User } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { Session } from './session.entity';

/** A touch that is lost in a crash only ends a session sooner, so it waits neither for the disk nor for another touch. */
const touchSql = `
  UPDATE sessions SET last_seen_at = seen.at
  FROM (
    SELECT token_hash, split_part(key, ' ', 2)::timestamptz AS at, set_config('synchronous_commit', 'off', true)
    FROM keys JOIN sessions ON token_hash = split_part(key, ' ', 1)
    FOR NO KEY UPDATE OF sessions SKIP LOCKED
  ) AS seen
  WHERE sessions.token_hash = seen.token_hash`;

/** A session is stored under the hash of its token, so the database holds nothing that opens one. */
@Injectable()
export class SessionsService {
  private readonly write: (key: string) => Promise<unknown>;

  constructor(
    @InjectRepository(Session) private readonly sessions: Repository<Session>,
    private readonly store: Store,
    private readonly context: Context,
    private readonly users: UsersService,
  ) {
    this.write = store.reader('touch', touchSql);
  }

  /** Returns the new session's token. */
  async open(user: Person, { fingerprint, address }: Connection, tx: Transaction): Promise<string> {
    const sessionToken = randomBytes(32).toString('base64url');
    // Plain SQL, because logins are benchmarked.
    await tx.db.query('INSERT INTO sessions VALUES ($1, $2, $3, $4, $4)', [
      sha256(sessionToken),
      user.id,
      fingerprint,
      tx.now,
    ]);
    await tx.publish('session.opened', {
      summary: `${fullName(user)} logged in.`,
      clause: 'B.1',
      ...about(user),
      details: { address },
    });
    return sessionToken;
  }

  hasEnded(openedAt: Date, lastSeenAt: Date, now: Date): boolean {
    const { idleSince, openedSince } = this.limits(now);
    return lastSeenAt < idleSince || openedAt < openedSince;
  }

  touch(tokenHash: string, now: Date): Promise<unknown> {
    return this.write(`${tokenHash} ${now.toISOString()}`);
  }

  async userOf(tokenHash: string): Promise<User | null> {
    const session = await this.sessions.findOneBy({ tokenHash });
    return session && this.users.find(session.userId);
  }

  async endAll(userId: string, { db }: Transaction): Promise<void> {
    await db.delete(Session, { userId });
  }

  async endOthers(userId: string, tokenHash: string, { db }: Transaction): Promise<void> {
    await db.delete(Session, { userId, tokenHash: Not(tokenHash) });
  }

  @Handles(lookups.closeSession)
  async close({ sessionToken }: Input<typeof lookups.closeSession>) {
    const tokenHash = sha256(sessionToken);
    const user = await this.userOf(tokenHash);
    if (!user) return;
    await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      await tx.db.delete(Session, { tokenHash });
      await tx.publish('session.closed', { summary: `${fullName(user)} logged out.`, ...about(user) });
    });
  }

  @Every(3600)
  async forgetEnded(): Promise<void> {
    await this.sessions.delete({ openedAt: LessThan(this.limits(this.context.now()).openedSince) });
  }

  private limits(now: Date) {
    const { idleMinutes, sessionHours } = this.context.policy;
    const minutesAgo = (minutes: number) => new Date(now.getTime() - minutes * 60_000);
    return { idleSince: minutesAgo(idleMinutes), openedSince: minutesAgo(sessionHours * 60) };
  }
}
