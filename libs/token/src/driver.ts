import type { KeyKind, Signer } from '@nross/pki';

/** `admin` is the Participant Admin (PA), who can only reset the user's password. */
export type TokenRole = 'user' | 'admin';

/** B.3.2.1: the failure in a row that locks a password. */
export const MAX_FAILURES: Record<TokenRole, number> = { user: 5, admin: 15 };

/** What a token tells without a password. */
export interface TokenState {
  serial: string;
  /** What a browser calls a hardware token. */
  label?: string;
  damaged: boolean;
  /** PEM; null on a blank or damaged token. */
  certificate: string | null;
  triesLeft: Record<TokenRole, number>;
}

/** What the password policy remembers. A driver keeps it on the token and does not interpret it. */
export interface PasswordRecord {
  /** Null while the password is one that somebody else set. */
  chosenAt: string | null;
  salt: string;
  /** Hashes of the latest passwords, newest first. */
  history: string[];
}

export interface Installation {
  certificate: string;
  chain: string[];
  passwords: Record<TokenRole, string>;
  record: PasswordRecord;
}

/** How a key is made and replaced. */
export interface DeskOptions {
  /** A hardware token allows neither without its present administrator password. */
  adminPassword?: string | undefined;
  /** By default P-256, or RSA on a token that lacks it. */
  keyKind?: KeyKind | undefined;
  /** Whom the token is for. A hardware token that holds no key of hers is wiped, to take it into its label. */
  username?: string | undefined;
}

export interface TokenSession {
  readonly certificate: string;
  readonly chain: string[];
  readonly record: PasswordRecord;
  /** The private key as PEM. Only a software token can give it up. */
  exportKey(): string | null;
  signer(): Signer;
  /** Replaces the user's password and clears its failures. */
  setUserPassword(password: string, record: PasswordRecord): Promise<void>;
  /** False while the administrator's password is the one that the issuer was shown. */
  readonly adminPasswordChosen: boolean;
  /** For the administrator. */
  setAdminPassword(password: string): Promise<void>;
}

/** A kind of token. It keeps keys and counts failures; the password policy is in `Tokens`. */
export interface TokenDriver {
  /** Whether a browser uses these tokens by itself. */
  readonly hardware: boolean;
  list(): Promise<TokenState[]>;
  /** For a token that gives up its key: differs for each user's password, and is null while none would open it. */
  passwordStamp?(serial: string): Promise<string | null>;
  /** Wipes a token, or the only one that is new, and returns its serial. */
  initialise(serial: string | undefined, adminPassword: string): Promise<string>;
  /** Makes a key beside the one in use. Gives the same request until it is installed or dropped. */
  requestCertificate(serial: string, options: DeskOptions): Promise<string>;
  /** Forgets the pending key, if it is still the one behind this request. */
  dropRequest(serial: string, request: string, options: DeskOptions): Promise<void>;
  /** Puts the pending key, which the certificate must match, in place of all that the token held. */
  install(serial: string, installation: Installation, options: DeskOptions): Promise<void>;
  /**
   * Tries the password exactly once, then has the token to itself until `work` ends. If the token itself demands a new
   * password, it signs nothing before `setUserPassword`, and `work` is run twice up to that call.
   */
  logIn<T>(
    serial: string,
    role: TokenRole,
    password: string,
    work: (session: TokenSession) => T | Promise<T>,
  ): Promise<T>;
}
