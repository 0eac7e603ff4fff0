import { X509Certificate } from 'node:crypto';
import { type PasswordChallenge, type PasswordReport, passwordReportPrefix } from '@nross/contracts';
import { fingerprintOf, type Holder, holderOf, signMessage } from '@nross/pki';
import { brokenPasswordRules, millisecondsInDay, type PasswordOwner, randomPassword } from '@nross/policy';
import { deriveKey, randomSalt } from './derive-key';
import type { DeskOptions, PasswordRecord, TokenDriver, TokenState } from './driver';
import { differentPasswords, signReport } from './password-report';
import { TokenError } from './token-error';

export interface TokenOptions {
  now?: (() => Date) | undefined;
  passwordDays?: number | undefined;
  passwordHistory?: number | undefined;
  allowRepeatedLetters?: boolean | undefined;
}

export interface TokenInfo {
  serial: string;
  label?: string;
  holder: Holder | null;
  certificateExpiresAt: Date | null;
  locked: boolean;
  triesLeft: number;
  adminLocked: boolean;
  damaged: boolean;
}

export interface ResetTerms {
  /** Refuses the administrator password that the issuer was shown. */
  ownPasswordOnly?: boolean;
  /** Called once the administrator password has proved right. If it fails, the token stays as it was. */
  record?: () => Promise<unknown>;
}

/** Has a request certified. An error with `keyRefused: true` says that this key will never be accepted. */
export type Certify = (csrPem: string) => Promise<{ certificate: string; chain: string[] }>;

/** E-tokens under the password policy, which only the workstation can enforce: no server sees these passwords. */
export class Tokens {
  private learnt: TokenOptions = {};

  constructor(
    readonly driver: TokenDriver,
    private readonly given: TokenOptions = {},
  ) {}

  /** Takes up an installation's settings, except where this desk was given its own. */
  learn(settings: Omit<TokenOptions, 'now'>): void {
    this.learnt = settings;
  }

  get options(): TokenOptions {
    const given = Object.entries(this.given).filter(([, value]) => value !== undefined);
    return { ...this.learnt, ...Object.fromEntries(given) };
  }

  /** The inserted token that holds this certificate. */
  async serialOf(fingerprint: string): Promise<string> {
    const token = (await this.driver.list()).find(
      ({ certificate }) => certificate && fingerprintOf(new X509Certificate(certificate)) === fingerprint,
    );
    if (token) return token.serial;
    throw new TokenError(
      'token-absent',
      'The desk program does not see that e-token. Insert it and try again.',
    );
  }

  async list(): Promise<TokenInfo[]> {
    return (await this.driver.list()).map(describe);
  }

  /** B.4.5.1.2.2. Until the certificate is installed the holder loses nothing, and a retry sends the same request. */
  async personalise(
    serial: string,
    owner: PasswordOwner,
    certify: Certify,
    desk: DeskOptions = {},
  ): Promise<{ tokenPassword: string; adminPassword: string; certificate: string }> {
    const request = await this.requestCertificate(serial, { ...desk, username: owner.username });
    let issued;
    try {
      issued = await certify(request);
    } catch (error) {
      if (refusesKey(error)) await this.dropRequest(serial, request, desk);
      throw error;
    }
    requireIssuedTo(owner, issued.certificate);
    return this.install(serial, issued, desk);
  }

  /** The three steps of `personalise`, for a browser that has the certificate issued in between. */
  requestCertificate(serial: string, desk: DeskOptions = {}): Promise<string> {
    return this.driver.requestCertificate(serial, desk);
  }

  dropRequest(serial: string, request: string, desk: DeskOptions = {}): Promise<void> {
    return this.driver.dropRequest(serial, request, desk);
  }

  async install(serial: string, issued: { certificate: string; chain: string[] }, desk: DeskOptions = {}) {
    const holder = holderOfAnswer(issued.certificate);
    const passwords = { user: randomPassword(holder), admin: randomPassword(holder) };
    const record = { chosenAt: null, salt: randomSalt(), history: [] };
    await this.driver.install(serial, { ...issued, passwords, record }, desk);
    return { tokenPassword: passwords.user, adminPassword: passwords.admin, certificate: issued.certificate };
  }

  /** `tls.cert` is the user's certificate followed by its chain. A hardware token gives up no key, so it has no `tls`. */
  unlock(
    serial: string,
    password: string,
  ): Promise<{ holder: Holder; tls: { key: string; cert: string } | null }> {
    return this.driver.logIn(serial, 'user', password, (session) => {
      this.requireCurrent(session.record);
      const cert = [session.certificate, ...session.chain].map((pem) => `${pem.trim()}\n`).join('');
      const key = session.exportKey();
      return { holder: holderIn(session.certificate), tls: key === null ? null : { key, cert } };
    });
  }

  /** B.4.2: a detached CMS signature, as DER. */
  async sign(serial: string, password: string, message: Buffer): Promise<Buffer> {
    if (message.indexOf(passwordReportPrefix) === 0) {
      const reason = 'This message has the form of a password report, which only the desk program may make.';
      throw new TokenError('message-refused', reason, { clause: 'B.3.2' });
    }
    return this.driver.logIn(serial, 'user', password, (session) => {
      this.requireCurrent(session.record);
      const chain = session.chain.map((pem) => new X509Certificate(pem));
      return signMessage(
        message,
        session.signer(),
        [new X509Certificate(session.certificate), ...chain],
        this.now(),
      );
    });
  }

  /** Vouches for the present password, wherever it was chosen. The server judges its age. */
  async reportPassword(
    challenge: PasswordChallenge,
    password: string,
    applicationPassword: string,
  ): Promise<PasswordReport> {
    return this.driver.logIn(await this.serialOf(challenge.fingerprint), 'user', password, (session) =>
      signReport(session, challenge, { password, applicationPassword }, this.now()),
    );
  }

  /** `owner` has the holder's present names. Without it, those in the certificate must do. */
  changePassword(
    serial: string,
    current: string,
    next: string,
    {
      applicationPassword,
      owner,
    }: { applicationPassword?: string | undefined; owner?: PasswordOwner | undefined } = {},
  ): Promise<void> {
    const { passwordHistory = 12 } = this.options;
    return this.driver.logIn(serial, 'user', current, async (session) => {
      const { chosenAt, salt, history } = session.record;
      const hash = async (password: string) => (await deriveKey(password, salt)).toString('base64');
      // A password that somebody else set joins the history too, since they may remember it.
      const previous = chosenAt === null ? [await hash(current), ...history] : history;
      const nextHash = await hash(next);
      const remembered = Math.max(passwordHistory, 1);

      const brokenRules = [
        ...brokenPasswordRules(next, owner ?? holderIn(session.certificate), this.options),
        {
          rule: 'history',
          clause: 'B.3.4.3.4',
          requirement: `Do not reuse ${remembered > 1 ? `any of your last ${remembered} passwords` : 'your password'}.`,
          met: !previous.slice(0, remembered).includes(nextHash),
        },
        differentPasswords(next, applicationPassword),
      ].filter(({ met }) => !met);
      if (brokenRules.length > 0) {
        const reasons = brokenRules.map(({ requirement }) => requirement).join(' ');
        throw new TokenError('password-refused', `The new e-token password is refused. ${reasons}`, {
          clause: brokenRules.some(({ clause }) => clause !== 'B.3.2') ? 'B.3.4' : 'B.3.2',
          brokenRules,
        });
      }

      await session.setUserPassword(next, {
        chosenAt: this.now().toISOString(),
        salt,
        history: [nextHash, ...previous].slice(0, remembered),
      });
    });
  }

  /** B.3.2.2.2: the Participant Admin gives the user a random password that allows only its replacement. */
  resetPassword(
    serial: string,
    adminPassword: string,
    { ownPasswordOnly, record }: ResetTerms = {},
  ): Promise<string> {
    return this.driver.logIn(serial, 'admin', adminPassword, async (session) => {
      if (ownPasswordOnly && !session.adminPasswordChosen) {
        const message = 'This Participant Admin password was set for you. Replace it with one of your own.';
        throw new TokenError('password-change-required', message, { clause: 'B.3.1' });
      }
      await record?.();
      const password = randomPassword(holderIn(session.certificate));
      await session.setUserPassword(password, { ...session.record, chosenAt: null });
      return password;
    });
  }

  /** B.3.1. `owner` is the Participant Admin, where the desk knows who that is. */
  changeAdminPassword(serial: string, current: string, next: string, owner?: PasswordOwner): Promise<void> {
    return this.driver.logIn(serial, 'admin', current, async (session) => {
      const brokenRules = brokenPasswordRules(next, owner ?? holderIn(session.certificate), this.options);
      if (next.normalize('NFC') === current.normalize('NFC'))
        brokenRules.push({
          rule: 'history',
          clause: 'B.3.4.3.4',
          requirement: 'Do not reuse your password.',
          met: false,
        });
      if (brokenRules.length > 0) {
        const reasons = brokenRules.map(({ requirement }) => requirement).join(' ');
        throw new TokenError(
          'password-refused',
          `The new Participant Admin password is refused. ${reasons}`,
          { clause: 'B.3.4', brokenRules },
        );
      }
      await session.setAdminPassword(next);
    });
  }

  private requireCurrent({ chosenAt }: PasswordRecord): void {
    const { passwordDays = 30 } = this.options;
    if (chosenAt === null) {
      const message = 'This e-token password was set for you. Replace it with one of your own.';
      throw new TokenError('password-change-required', message, { clause: 'B.3.1' });
    }
    if (this.now().getTime() - Date.parse(chosenAt) >= passwordDays * millisecondsInDay) {
      const message = `An e-token password lasts ${passwordDays} days, and this one has expired. Change it.`;
      throw new TokenError('password-change-required', message, { clause: 'B.3.2' });
    }
  }

  private now(): Date {
    return this.options.now?.() ?? new Date();
  }
}

const holderIn = (pem: string) => holderOf(new X509Certificate(pem));

function describe({ serial, label, damaged, certificate, triesLeft }: TokenState): TokenInfo {
  const parsed = certificate === null ? null : new X509Certificate(certificate);
  return {
    serial,
    ...(label !== undefined && { label }),
    holder: parsed && holderOf(parsed),
    certificateExpiresAt: parsed && new Date(parsed.validTo),
    locked: !damaged && triesLeft.user === 0,
    triesLeft: triesLeft.user,
    adminLocked: !damaged && triesLeft.admin === 0,
    damaged,
  };
}

function refusesKey(error: unknown): boolean {
  return typeof error === 'object' && error !== null && 'keyRefused' in error && error.keyRefused === true;
}

function holderOfAnswer(certificate: string): Holder {
  try {
    return holderIn(certificate);
  } catch {
    throw new TokenError(
      'certificate-mismatch',
      'The answer is not a certificate, so nothing was installed.',
    );
  }
}

/** B.2.3: the certificate carries the username. */
function requireIssuedTo({ username }: PasswordOwner, certificate: string): void {
  const holder = holderOfAnswer(certificate);
  if (holder.username !== username) {
    const message = `The certificate is for ${holder.username}, not ${username}, so it was not installed.`;
    throw new TokenError('certificate-mismatch', message, { clause: 'B.2.3' });
  }
}
