import { MAX_FAILURES, type TokenRole } from '../driver';
import { loginRefusal, TokenError } from '../token-error';
import { ck } from './constants';
import { Cryptoki } from './cryptoki';
import { CryptokiFailure, failedWith, type Handle } from './functions';

export interface Slot {
  handle: Handle;
  serial: string;
  label: string;
  initialised: boolean;
  triesLeft: Record<TokenRole, number>;
  /** Whether the token itself demands a new password. */
  expired: Record<TokenRole, boolean>;
}

const loaded = new Map<string, Promise<Library>>();

/** A vendor's PKCS#11 library. A process may initialise each only once, and its logins are shared by all who use it. */
export class Library {
  /** Counts the restarts, each of which ends every session. */
  generation = 0;
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(readonly api: Cryptoki) {}

  static load(path: string): Promise<Library> {
    const library = loaded.get(path) ?? Library.open(path);
    loaded.set(path, library);
    return library;
  }

  private static async open(path: string): Promise<Library> {
    try {
      const api = await Cryptoki.load(path);
      await api.initialize();
      return new Library(api);
    } catch (error) {
      // The vendor's software may be installed while we run.
      loaded.delete(path);
      const [cause] = (error as Error).message.split('\n');
      throw new TokenError(
        'token-unsupported',
        `${path} cannot be used as a PKCS#11 library: ${String(cause)}`,
      );
    }
  }

  /** Some libraries see a new token, or an HSM that is back, only when they start. */
  async restart(): Promise<void> {
    this.generation += 1;
    await this.api.call('C_Finalize', null).catch(() => undefined);
    await this.api.initialize();
  }

  /** A slot that cannot be read, such as a reader with a stranger's card, is passed over. */
  async slots(): Promise<Slot[]> {
    const list = () => this.api.listFrom('C_GetSlotList', 1);
    const slots: Slot[] = [];
    for (const handle of await list().catch(() => this.restart().then(list))) {
      const slot = await this.slotAt(handle).catch(() => undefined);
      if (slot) slots.push(slot);
    }
    return slots;
  }

  /** Looks again if it sees no token in use. Then there is no session for the restart to end. */
  async search(): Promise<Slot[]> {
    const slots = await this.slots();
    return slots.some(({ initialised }) => initialised) ? slots : this.restart().then(() => this.slots());
  }

  async slotAt(handle: Handle): Promise<Slot> {
    const { label, serial, flags } = await this.api.tokenInfo(handle);
    const has = (flag: number) => (flags & flag) !== 0;
    const left = (locked: number, finalTry: number, most: number) =>
      has(locked) ? 0 : has(finalTry) ? 1 : most;
    return {
      handle,
      serial,
      label,
      initialised: has(ck.CKF_TOKEN_INITIALIZED),
      triesLeft: {
        user: left(ck.CKF_USER_PIN_LOCKED, ck.CKF_USER_PIN_FINAL_TRY, MAX_FAILURES.user),
        admin: left(ck.CKF_SO_PIN_LOCKED, ck.CKF_SO_PIN_FINAL_TRY, MAX_FAILURES.admin),
      },
      expired: { user: has(ck.CKF_USER_PIN_TO_BE_CHANGED), admin: has(ck.CKF_SO_PIN_TO_BE_CHANGED) },
    };
  }

  /** Slots are renumbered as tokens come and go, so each turn begins by looking for its token's serial. */
  async slotOf(serial: string): Promise<Slot> {
    const slot = (await this.find(serial)) ?? (await this.restart().then(() => this.find(serial)));
    if (!slot) throw new TokenError('token-absent', `E-token ${serial} is not inserted.`);
    return slot;
  }

  /** Runs one piece of work at a time, and puts the library's failures into words. */
  inTurn<T>(serial: string, work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work).catch(async (error: unknown) => {
      throw await this.explained(error, serial);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Presents a password exactly once. */
  async presenting(slot: Handle, role: TokenRole, present: () => Promise<void>): Promise<void> {
    const before = (await this.slotAt(slot)).triesLeft;
    if (before[role] === 0) throw loginRefusal(role, before);
    try {
      await present();
    } catch (error) {
      if (!failedWith(error, 'CKR_PIN_INCORRECT', 'CKR_PIN_LOCKED', 'CKR_PIN_LEN_RANGE')) throw error;
      const { triesLeft } = await this.slotAt(slot);
      throw loginRefusal(
        role,
        { ...triesLeft, ...(failedWith(error, 'CKR_PIN_LOCKED') && { [role]: 0 }) },
        false,
      );
    }
  }

  private async find(serial: string): Promise<Slot | undefined> {
    return (await this.slots()).find((one) => one.serial === serial);
  }

  private async explained(error: unknown, serial: string): Promise<unknown> {
    if (!(error instanceof CryptokiFailure)) return error;
    const token = serial ? `E-token ${serial}` : 'The e-token';
    if (refusesPassword(error)) {
      const message =
        'The token’s own settings refuse this password. Some tokens take 16 characters at most.';
      return new TokenError('password-refused', message);
    }
    if (failedWith(error, 'CKR_PIN_EXPIRED'))
      return new TokenError(
        'password-change-required',
        `${token} demands that this password be changed first.`,
      );
    if (failedWith(error, 'CKR_SESSION_EXISTS'))
      return new TokenError(
        'token-busy',
        `${token} is in use by another program, such as a browser. Close it.`,
      );
    // Libraries differ in what they answer once a token is gone.
    const gone =
      failedWith(error, 'CKR_DEVICE_REMOVED', 'CKR_TOKEN_NOT_PRESENT') ||
      (serial !== '' && !(await this.find(serial).catch(() => true)));
    return gone
      ? new TokenError('token-absent', `${token} is not inserted. Put it back, and try again.`)
      : new TokenError('token-failed', `${token} failed with ${error.message}.`);
  }
}

export const refusesPassword = (error: unknown) => failedWith(error, 'CKR_PIN_LEN_RANGE', 'CKR_PIN_INVALID');
