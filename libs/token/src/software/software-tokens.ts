import { ignoreMissing, writeWhole } from '@nross/files';
import { createPrivateKey, randomBytes, X509Certificate } from 'node:crypto';
import { mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { createSigningRequest, generateKey, keySigner } from '@nross/pki';
import { deriveKey, randomSalt } from '../derive-key';
import {
  type DeskOptions,
  type Installation,
  MAX_FAILURES,
  type PasswordRecord,
  type TokenDriver,
  type TokenRole,
  type TokenSession,
  type TokenState,
} from '../driver';
import { loginRefusal, TokenError } from '../token-error';
import { exclusively } from './file-lock';
import { seal, unseal } from './sealing';
import {
  readTokenFile,
  type Slot,
  tokenAbsent,
  tokenDamaged,
  type TokenFile,
  writeTokenFile,
} from './token-file';

const SERIAL = /^[A-Za-z0-9][A-Za-z0-9-]{0,39}$/;
const EXTENSION = '.token';

interface Vault {
  key: string;
  record: PasswordRecord;
}

/**
 * Tokens as encrypted files, for the sandbox, training and tests. Whoever can copy a file can guess
 * at its password without limit: only hardware truly enforces the retry counters.
 */
export class SoftwareTokens implements TokenDriver {
  readonly hardware = false;
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = resolve(folder);
  }

  /** Makes a blank token, unless there is one of this serial. */
  async manufacture(serial: string): Promise<void> {
    const path = this.pathOf(serial);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await exclusively(path, async () => {
      if (!(await exists(path))) await writeTokenFile(path, { serial, installed: null, pending: null });
    });
  }

  async initialise(serial = ''): Promise<string> {
    await this.manufacture(serial);
    const path = this.pathOf(serial);
    await exclusively(path, () => writeTokenFile(path, { serial, installed: null, pending: null }));
    return serial;
  }

  async list(): Promise<TokenState[]> {
    const serials = ((await readdir(this.folder).catch(ignoreMissing)) ?? [])
      .filter((name) => name.endsWith(EXTENSION))
      .map((name) => name.slice(0, -EXTENSION.length))
      .filter((serial) => SERIAL.test(serial));
    const states: TokenState[] = [];
    for (const serial of serials.sort()) {
      // One unreadable file must not hide the other tokens.
      const token = await readTokenFile(this.pathOf(serial), serial).catch(() => undefined);
      states.push({
        serial,
        damaged: !token,
        certificate: token?.installed?.certificate ?? null,
        triesLeft: token ? triesLeft(token) : { user: 0, admin: 0 },
      });
    }
    return states;
  }

  async passwordStamp(serial: string): Promise<string | null> {
    const token = await readTokenFile(this.pathOf(serial), serial).catch(() => undefined);
    return token?.installed && triesLeft(token).user > 0 ? token.installed.slots.user.salt : null;
  }

  requestCertificate(serial: string, { keyKind = 'p-256' }: DeskOptions = {}): Promise<string> {
    return this.withToken(serial, async (token, save) => {
      const deskKey = await this.deskKey();
      if (token.pending && unseal(deskKey, token.pending.key)) return token.pending.request;
      const key = await generateKey(keyKind);
      const request = await createSigningRequest(keySigner(key));
      token.pending = { request, key: seal(deskKey, key.export({ type: 'pkcs8', format: 'pem' })) };
      await save();
      return request;
    });
  }

  dropRequest(serial: string, request: string): Promise<void> {
    return this.withToken(serial, async (token, save) => {
      if (token.pending?.request !== request) return;
      token.pending = null;
      await save();
    });
  }

  install(serial: string, { certificate, chain, passwords, record }: Installation): Promise<void> {
    return this.withToken(serial, async (token, save) => {
      const key = token.pending && unseal(await this.deskKey(), token.pending.key)?.toString();
      if (!key || !new X509Certificate(certificate).checkPrivateKey(createPrivateKey(key))) {
        const message = `The certificate is not for a key that waits on e-token ${serial}, so it was not installed.`;
        throw new TokenError('certificate-mismatch', message);
      }
      const vaultKey = randomBytes(32);
      const [user, admin] = await Promise.all([
        createSlot(passwords.user, vaultKey),
        createSlot(passwords.admin, vaultKey),
      ]);
      token.installed = {
        certificate,
        chain,
        slots: { user, admin },
        vault: sealVault(vaultKey, { key, record }),
      };
      token.pending = null;
      await save();
    });
  }

  logIn<T>(
    serial: string,
    role: TokenRole,
    password: string,
    work: (session: TokenSession) => T | Promise<T>,
  ): Promise<T> {
    return this.withToken(serial, async (token, save) => {
      const { installed } = token;
      if (!installed) {
        const message = `E-token ${serial} is blank. The NRoSS System Administrator must first install a certificate.`;
        throw new TokenError('token-blank', message, { clause: 'B.4.5.1.2.2' });
      }
      if (triesLeft(token)[role] === 0) throw loginRefusal(role, triesLeft(token));

      // Counted before it is judged, so that stopping the program gains no free guess.
      const slot = installed.slots[role];
      slot.failures += 1;
      await save();
      const vaultKey = unseal(await deriveKey(password, slot.salt), slot.vaultKey);
      if (!vaultKey) throw loginRefusal(role, triesLeft(token));
      slot.failures = 0;
      await save();

      const vault = unseal(vaultKey, installed.vault);
      if (!vault) throw tokenDamaged(serial);
      const { key, record } = JSON.parse(vault.toString()) as Vault;
      return work({
        certificate: installed.certificate,
        chain: installed.chain,
        record,
        exportKey: () => key,
        signer: () => keySigner(createPrivateKey(key)),
        setUserPassword: async (next, nextRecord) => {
          installed.slots.user = await createSlot(next, vaultKey);
          installed.vault = sealVault(vaultKey, { key, record: nextRecord });
          await save();
        },
        adminPasswordChosen: installed.adminPasswordChosen ?? false,
        setAdminPassword: async (next) => {
          installed.slots.admin = await createSlot(next, vaultKey);
          installed.adminPasswordChosen = true;
          await save();
        },
      });
    });
  }

  private async withToken<T>(
    serial: string,
    work: (token: TokenFile, save: () => Promise<void>) => Promise<T>,
  ): Promise<T> {
    const path = this.pathOf(serial);
    if (!(await exists(path))) throw tokenAbsent(serial);
    return exclusively(path, async () => {
      const token = await readTokenFile(path, serial);
      return work(token, () => writeTokenFile(path, token));
    });
  }

  /** A pending key has no password yet. It is sealed under a key that stays behind when the token leaves the desk. */
  private deskKey(): Promise<Buffer> {
    const path = join(this.folder, '.desk-key');
    return exclusively(path, async () => {
      const kept = await readFile(path).catch(ignoreMissing);
      if (kept?.length === 32) return kept;
      const key = randomBytes(32);
      await writeWhole(path, key, { draft: `${path}.new` });
      return key;
    });
  }

  private pathOf(serial: string): string {
    if (!SERIAL.test(serial)) {
      const message =
        'An e-token serial is 1 to 40 letters, digits or hyphens, and does not begin with a hyphen.';
      throw new TokenError('invalid-serial', message);
    }
    return join(this.folder, serial + EXTENSION);
  }
}

const exists = async (path: string) => (await stat(path).catch(ignoreMissing)) !== undefined;
const sealVault = (vaultKey: Buffer, vault: Vault) => seal(vaultKey, JSON.stringify(vault));

async function createSlot(password: string, vaultKey: Buffer): Promise<Slot> {
  const salt = randomSalt();
  return { salt, vaultKey: seal(await deriveKey(password, salt), vaultKey), failures: 0 };
}

function triesLeft({ installed }: TokenFile): Record<TokenRole, number> {
  const left = (role: TokenRole) => Math.max(MAX_FAILURES[role] - (installed?.slots[role].failures ?? 0), 0);
  return { user: left('user'), admin: left('admin') };
}
