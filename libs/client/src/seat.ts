import { api, type Input, type Session } from '@nross/contracts';
import { Refusal, type PasswordOwner } from '@nross/policy';
import type { Tokens } from '@nross/token';
import { createHash } from 'node:crypto';
import { ApiClient, type Gateway, type Identity } from './api-client';

const stampOf = async ({ driver }: Tokens, serial: string) => (await driver.passwordStamp?.(serial)) ?? null;

/**
 * A person at a workstation, with their e-token unlocked. Only here are both of their passwords ever seen,
 * so here they are kept different (B.3.2).
 */
export class Seat extends ApiClient {
  private applicationPassword: string | undefined;
  /** As the gateway last described it. */
  private session: Session | undefined;

  private constructor(
    gateway: Gateway,
    identity: Identity,
    private readonly tokens: Tokens,
    readonly serial: string,
    readonly username: string,
    private tokenPassword: string,
    private stamp: Promise<string | null>,
  ) {
    super(gateway, identity);
  }

  static async take(
    gateway: Gateway,
    tokens: Tokens,
    serial: string,
    password: string,
    localAddress?: string,
  ): Promise<Seat> {
    // Read first, so that a reset which comes in between is noticed.
    const stamp = stampOf(tokens, serial);
    await stamp;
    const { holder, tls } = await tokens.unlock(serial, password);
    if (!tls) throw new TypeError('A hardware token is used by the browser itself.');
    return new Seat(gateway, { ...tls, localAddress }, tokens, serial, holder.username, password, stamp);
  }

  /** False once the token has been pulled, locked or reset, or its password changed anywhere but here. */
  async isStillUnlocked(): Promise<boolean> {
    const { stamp } = this;
    const [known, present] = [await stamp, await stampOf(this.tokens, this.serial)];
    // A change began here meanwhile.
    if (stamp !== this.stamp) return this.isStillUnlocked();
    return present !== null && present === known;
  }

  async logIn(username: string, password: string): Promise<Session> {
    // The token password must not reach the server, even when it is typed in the wrong box.
    this.requireDifferent(
      password,
      'password',
      'Type your application password. If the two are the same, change your e-token password first.',
    );
    const session = await this.call(api.logIn, { username, password });
    this.applicationPassword = password;
    const due = session.tokenPassword && session.tokenPassword.state !== 'current';
    return (this.session = (due ? await this.reportTokenPassword() : undefined) ?? session);
  }

  async changePassword({ currentPassword, newPassword }: Input<typeof api.changePassword>): Promise<Session> {
    this.requireDifferent(currentPassword, 'currentPassword', 'Type your current application password.');
    this.requireDifferent(newPassword, 'newPassword', 'Choose another.');
    const { tokenPassword } = this.session ?? (await this.call(api.getSession, {}));
    const report = tokenPassword && (await this.reportOn(newPassword));
    const session = await this.call(api.changePassword, { currentPassword, newPassword, report });
    this.applicationPassword = newPassword;
    return session;
  }

  async changeTokenPassword(current: string, next: string): Promise<void> {
    // The user may have been renamed since the login.
    this.session &&= await this.call(api.getSession, {}).catch(() => this.session);
    const change = this.tokens.changePassword(this.serial, current, next, {
      applicationPassword: this.applicationPassword,
      owner: this.session?.user,
    });
    const before = this.stamp;
    this.stamp = change.then(
      () => stampOf(this.tokens, this.serial),
      () => before,
    );
    await change;
    this.tokenPassword = next;
    if (this.session?.tokenPassword) await this.reportTokenPassword();
  }

  /** If this fails the change stands. The gateway holds the session once a report is due, and a login tries again. */
  private async reportTokenPassword(): Promise<Session | undefined> {
    const { applicationPassword = '' } = this;
    return this.reportOn(applicationPassword)
      .then((report) => this.call(api.reportTokenPassword, { applicationPassword, report }))
      .catch(() => undefined);
  }

  private async reportOn(applicationPassword: string) {
    const challenge = await this.call(api.challengeToken, {});
    return this.tokens.reportPassword(challenge, this.tokenPassword, applicationPassword);
  }

  private requireDifferent(password: string, field: string, remedy: string): void {
    if (password.normalize('NFC') !== this.tokenPassword.normalize('NFC')) return;
    throw new Refusal('password-refused', 'This is your e-token password, and the two must differ.', {
      field,
      clause: 'B.3.2',
      remedy,
    });
  }
}

/**
 * The issuing desk (B.4.5.1.2.2): makes a key on a token, has the task's certificate issued for it, and installs it.
 * A second try sends the same request under the same key, so a lost answer yields no second certificate.
 */
export function personalise(
  officer: ApiClient,
  tokens: Tokens,
  owner: PasswordOwner,
  order: Omit<Input<typeof api.issue>, 'csr'>,
) {
  const certify = async (csr: string) => {
    const key = createHash('sha256').update(order.taskId).update(csr).digest('hex');
    try {
      return (await officer.call(api.issue, { ...order, csr }, key)).issued;
    } catch (error) {
      const keyRefused = error instanceof Refusal && error.problem.code === 'csr-refused';
      throw Object.assign(error as Error, { keyRefused });
    }
  };
  return tokens.personalise(order.tokenSerial, owner, certify);
}
