import { Seat, type Gateway } from '@nross/client';
import type { PolicySettings } from '@nross/contracts';
import type { DataFolder } from '@nross/installation';
import { randomPassword, Refusal, treasuryId, type Role } from '@nross/policy';
import { SoftwareTokens, TokenError, Tokens } from '@nross/token';
import { People, type SandboxPerson } from './people';

export interface Stage {
  folder: DataFolder;
  gateway: Gateway;
  policy: PolicySettings;
  now?: () => Date;
}

/** Logs the sandbox's people in, as they would themselves: with their e-tokens, over mutual TLS. */
export class Cast {
  readonly people: People;
  readonly drawer: SoftwareTokens;
  readonly tokens: Tokens;
  private readonly seats = new Map<string, Promise<Seat>>();

  constructor(readonly stage: Stage) {
    this.people = new People(stage.folder);
    this.drawer = new SoftwareTokens(stage.folder.file('tokens'));
    this.tokens = new Tokens(this.drawer, { ...stage.policy, now: stage.now });
  }

  /** The person's session, opened on first use. */
  seatOf({ username }: Pick<SandboxPerson, 'username'>): Promise<Seat> {
    const seat = this.seats.get(username) ?? this.logIn(username);
    this.seats.set(username, seat);
    seat.catch(() => this.seats.delete(username));
    return seat;
  }

  /** Those who hold a role, and can log in now. */
  async *holders(role: Role, participantId = treasuryId): AsyncGenerator<[SandboxPerson, Seat]> {
    for (const person of await this.people.all(participantId)) {
      if (!person.roles.includes(role) || !person.tokenSerial) continue;
      const seat = await this.seatOf(person).catch((error: unknown) => {
        if (!(error instanceof TokenError) && !(error instanceof Refusal && error.problem.status < 500))
          throw error;
      });
      if (seat) yield [person, seat];
    }
  }

  async holder(role: Role, participantId?: string): Promise<Seat> {
    for await (const [, seat] of this.holders(role, participantId)) return seat;
    throw new Error(`Nobody with the role ${role} can log in.`);
  }

  /** Ends one person's connection, or everybody's. They log in again when next needed. */
  async dismiss(username?: string): Promise<void> {
    const leaving = [...this.seats].filter(([name]) => name === (username ?? name));
    for (const [name] of leaving) this.seats.delete(name);
    await Promise.allSettled(leaving.map(async ([, seat]) => (await seat).close()));
  }

  /** Replaces either password when the policy demands it. */
  private async logIn(username: string): Promise<Seat> {
    const {
      tokenSerial = '',
      tokenPassword = '',
      password = '',
      name = '',
    } = (await this.people.find(username)) ?? {};
    const choose = () => randomPassword({ username, givenName: name, familyName: name });

    const seat = await Seat.take(this.stage.gateway, this.tokens, tokenSerial, tokenPassword).catch(
      async (error: unknown) => {
        if (!(error instanceof TokenError) || error.code !== 'password-change-required') throw error;
        const chosen = choose();
        await this.tokens.changePassword(tokenSerial, tokenPassword, chosen);
        await this.people.note(username, { tokenPassword: chosen });
        return Seat.take(this.stage.gateway, this.tokens, tokenSerial, chosen);
      },
    );
    const { user } = await seat.logIn(username, password);
    if (user.password.state !== 'current') {
      const newPassword = choose();
      await seat.changePassword({ currentPassword: password, newPassword });
      await this.people.note(username, { password: newPassword });
    }
    return seat;
  }
}
