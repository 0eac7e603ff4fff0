import { createSigningRequest, holderOf, readSigningRequest } from '@nross/pki';
import { X509Certificate } from 'node:crypto';
import type { DeskOptions, Installation, TokenDriver, TokenRole, TokenSession, TokenState } from '../driver';
import { TokenError } from '../token-error';
import { chooseKeyKind } from './key-kinds';
import { isUnfinished, labelFor, wipe } from './labels';
import { Library, refusesPassword } from './library';
import { workAs } from './login';
import { Token } from './token';

const KEY_LABEL = 'NRoSS e-token';

/** Hardware tokens. Every change is made in an order that leaves the token usable, and lets a second try finish it. */
export class Pkcs11Tokens implements TokenDriver {
  readonly hardware = true;

  constructor(private readonly libraryPath: string) {}

  async list(): Promise<TokenState[]> {
    const library = await Library.load(this.libraryPath);
    const states: TokenState[] = [];
    const slots = await library.inTurn('', () => library.search());
    for (const { serial, label, initialised, triesLeft } of slots) {
      if (!serial) continue;
      const state = { serial, label, damaged: false, certificate: null, triesLeft };
      try {
        const installed = initialised ? await this.on(serial, (token) => token.installed()) : undefined;
        states.push({ ...state, certificate: installed?.certificate.toString() ?? null });
      } catch (error) {
        if (!(error instanceof TokenError && error.code === 'token-absent'))
          states.push({ ...state, damaged: true });
      }
    }
    return states;
  }

  async initialise(serial: string | undefined, adminPassword: string): Promise<string> {
    const library = await Library.load(this.libraryPath);
    return library.inTurn(serial ?? '', async () => {
      const slots = serial ? [await library.slotOf(serial)] : await library.slots();
      const begun = serial ? slots : slots.filter(isUnfinished);
      const [slot, another] = begun.length > 0 ? begun : slots.filter(({ initialised }) => !initialised);
      if (!slot || another)
        throw new TokenError('token-absent', 'Insert one new token, or name a token by its serial.');
      return (await wipe(library, slot, adminPassword)).serial;
    });
  }

  async requestCertificate(serial: string, desk: DeskOptions): Promise<string> {
    const adminPassword = adminPasswordOf(serial, desk);
    return this.inTurn(serial, async (library) => {
      const { slot, installed, pending } = await inSession(library, serial, async (token) => ({
        slot: token.slot,
        installed: await token.installed(),
        pending: await token.note('request'),
      }));
      const kind = await chooseKeyKind(library.api, slot, desk.keyKind);
      const holds = {
        holder: installed && holderOf(installed.certificate).username,
        pending: Boolean(pending),
      };
      const wiped = await labelFor(library, slot, { adminPassword, username: desk.username }, holds);

      return inSession(library, serial, async (token) => {
        // Checked even when the request is there already: a wrong password must show before a certificate is issued.
        await token.enterAsDesk(adminPassword);
        if (pending && !wiped) return pending;
        await token.removeKeysExcept(installed?.id);
        const signer = await token.findSigner(await token.generateKey(kind, KEY_LABEL));
        if (!signer)
          throw new TokenError('token-failed', `E-token ${serial} did not keep the key that it made.`);
        const request = await createSigningRequest(signer);
        await token.writeNote('request', request);
        return request;
      });
    });
  }

  dropRequest(serial: string, request: string, desk: DeskOptions): Promise<void> {
    return this.on(serial, async (token) => {
      if ((await token.note('request')) !== request) return;
      await token.enterAsDesk(adminPasswordOf(serial, desk));
      await token.writeNote('request', undefined);
      await token.removeKeysExcept((await token.installed())?.id);
    });
  }

  install(
    serial: string,
    { certificate: pem, chain, passwords, record }: Installation,
    desk: DeskOptions,
  ): Promise<void> {
    return this.on(serial, async (token) => {
      const certificate = new X509Certificate(pem);
      const id = await token.idOf(certificate.publicKey);
      const pending = await token.note('request');
      // With a request waiting, the certificate in use must not be installed over it.
      if (!id || (pending && !readSigningRequest(pending).publicKey.equals(certificate.publicKey))) {
        throw new TokenError(
          'certificate-mismatch',
          `The certificate is not for a key that waits on e-token ${serial}, so it was not installed.`,
        );
      }
      const adminPassword = adminPasswordOf(serial, desk);
      await token.enterAsDesk(adminPassword);
      await token.addCertificate(id, certificate);
      await token.removeKeysExcept(id);
      await token.writeNote('chain', JSON.stringify(chain));
      await token.writeNote('record', JSON.stringify(record));
      await token.writeNote('request', undefined);

      // The administrator's password changes last, so that it still works after any earlier failure.
      await token.giveUserPassword(adminPassword, passwords.user);
      await token.changePassword(adminPassword, passwords.admin).catch((error: unknown) => {
        if (refusesPassword(error)) throw error;
        throw new TokenError(
          'token-failed',
          `E-token ${serial} was pulled out, or failed (${(error as Error).message}), while its administrator password was changing. Try again.`,
          { secretAdvice: `If the present one is then refused, give this one: ${passwords.admin}` },
        );
      });
    });
  }

  logIn<T>(
    serial: string,
    role: TokenRole,
    password: string,
    work: (session: TokenSession) => T | Promise<T>,
  ): Promise<T> {
    return this.on(serial, (token) => workAs(token, role, password, work));
  }

  private on<T>(serial: string, work: (token: Token) => Promise<T>): Promise<T> {
    return this.inTurn(serial, (library) => inSession(library, serial, work));
  }

  private async inTurn<T>(serial: string, work: (library: Library) => Promise<T>): Promise<T> {
    const library = await Library.load(this.libraryPath);
    return library.inTurn(serial, () => work(library));
  }
}

async function inSession<T>(
  library: Library,
  serial: string,
  work: (token: Token) => Promise<T>,
): Promise<T> {
  const slot = await library.slotOf(serial);
  if (!slot.initialised) throw new TokenError('token-blank', `E-token ${serial} is not initialised.`);
  const token = await Token.open(library, slot);
  try {
    return await work(token);
  } finally {
    await token.close();
  }
}

function adminPasswordOf(serial: string, { adminPassword }: DeskOptions): string {
  if (adminPassword) return adminPassword;
  throw new TokenError(
    'admin-password-required',
    `Give the present administrator password of e-token ${serial}.`,
  );
}
