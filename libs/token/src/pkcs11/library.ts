import type Pkcs11 from 'pkcs11js';
import { MAX_FAILURES, type TokenRole } from '../driver';
import { loginRefusal, TokenError } from '../token-error';

export type Constants = typeof Pkcs11;

export interface Slot {
  handle: Buffer;
  serial: string;
  initialised: boolean;
  triesLeft: Record<TokenRole, number>;
}

const loaded = new Map<string, Promise<Library>>();

/** A vendor's PKCS#11 library. A process may initialise each only once, and its logins are shared by all who use it. */
export class Library {
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly api: Pkcs11.PKCS11,
    readonly k: Constants,
  ) {}

  static load(path: string): Promise<Library> {
    const library = loaded.get(path) ?? Library.open(path);
    loaded.set(path, library);
    return library;
  }

  private static async open(path: string): Promise<Library> {
    const { default: binding } = await import('pkcs11js').catch(() => {
      throw new TokenError(
        'token-unsupported',
        'The pkcs11js package is not built. Install a C++ compiler, make and Python, then run "npm ci" again.',
      );
    });
    try {
      const api = new binding.PKCS11();
      api.load(path);
      api.C_Initialize();
      return new Library(api, binding);
    } catch (error) {
      throw new TokenError(
        'token-unsupported',
        `${path} cannot be used as a PKCS#11 library: ${(error as Error).message}`,
      );
    }
  }

  /** Slots are renumbered as tokens come and go, so a token is always looked for by its serial. */
  slots(): Slot[] {
    const { api, k } = this;
    return api.C_GetSlotList(true).map((handle) => {
      const { serialNumber, flags } = api.C_GetTokenInfo(handle);
      const left = (locked: number, finalTry: number, most: number) =>
        flags & locked ? 0 : flags & finalTry ? 1 : most;
      return {
        handle,
        serial: serialNumber.replaceAll('\0', '').trim(),
        initialised: (flags & k.CKF_TOKEN_INITIALIZED) !== 0,
        triesLeft: {
          user: left(k.CKF_USER_PIN_LOCKED, k.CKF_USER_PIN_FINAL_TRY, MAX_FAILURES.user),
          admin: left(k.CKF_SO_PIN_LOCKED, k.CKF_SO_PIN_FINAL_TRY, MAX_FAILURES.admin),
        },
      };
    });
  }

  slotOf(serial: string): Slot {
    const slot = this.slots().find((one) => one.serial === serial);
    if (!slot) throw absent(serial);
    return slot;
  }

  /** Runs one piece of work at a time, and puts the library's failures into words. */
  inTurn<T>(serial: string, work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(work).catch((error: unknown) => {
      throw explained(error, serial);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Presents a password exactly once. */
  presenting(serial: string, role: TokenRole, present: () => void): void {
    const before = this.slotOf(serial).triesLeft;
    if (before[role] === 0) throw loginRefusal(role, before);
    try {
      present();
    } catch (error) {
      const code = codeOf(error);
      if (!/^CKR_PIN_(INCORRECT|LOCKED|LEN_RANGE)$/.test(code)) throw error;
      throw loginRefusal(
        role,
        { ...this.slotOf(serial).triesLeft, ...(code === 'CKR_PIN_LOCKED' && { [role]: 0 }) },
        false,
      );
    }
  }
}

const absent = (serial: string) => new TokenError('token-absent', `E-token ${serial} is not inserted.`);

/** The binding gives the standard's name of a failure as its message. */
const codeOf = (error: unknown) => /^CKR_\w+/.exec((error as Error).message)?.[0] ?? '';

function explained(error: unknown, serial: string): unknown {
  const code = codeOf(error);
  if (code === 'CKR_DEVICE_REMOVED' || code === 'CKR_TOKEN_NOT_PRESENT') return absent(serial);
  if (code === 'CKR_PIN_LEN_RANGE' || code === 'CKR_PIN_INVALID') {
    return new TokenError(
      'password-refused',
      'The token’s own settings refuse this password. Some tokens take 16 characters at most.',
    );
  }
  return code ? new TokenError('token-failed', `E-token ${serial} failed with ${code}.`) : error;
}
