import { createSigningRequest, readSigningRequest } from '@nross/pki';
import { X509Certificate } from 'node:crypto';
import type { DeskOptions, Installation, TokenDriver, TokenRole, TokenSession, TokenState } from '../driver';
import { TokenError } from '../token-error';
import { Library } from './library';
import { Token } from './token';

const LABEL = 'NRoSS e-token';

/** Hardware tokens. Every change is made in an order that leaves the token usable, and lets a second try finish it. */
export class Pkcs11Tokens implements TokenDriver {
  readonly hardware = true;

  constructor(private readonly libraryPath: string) {}

  async list(): Promise<TokenState[]> {
    const library = await Library.load(this.libraryPath);
    const states: TokenState[] = [];
    for (const { serial, initialised, triesLeft } of await library.inTurn('', () => library.slots())) {
      if (!serial) continue;
      const certificate = initialised
        ? await this.on(serial, (token) => token.installed()?.certificate.toString()).catch(
            () => false as const,
          )
        : undefined;
      states.push({
        serial,
        damaged: certificate === false,
        certificate: certificate === false ? null : (certificate ?? null),
        triesLeft,
      });
    }
    return states;
  }

  async initialise(serial: string | undefined, adminPassword: string): Promise<string> {
    const library = await Library.load(this.libraryPath);
    return library.inTurn(serial ?? '', () => {
      const [slot, another] = serial
        ? [library.slotOf(serial)]
        : library.slots().filter(({ initialised }) => !initialised);
      if (!slot || another)
        throw new TokenError('token-absent', 'Insert one new token, or name a token by its serial.');
      const wipe = () =>
        void library.api.C_InitToken(slot.handle, adminPassword.normalize('NFC'), LABEL.padEnd(32));
      if (slot.initialised) library.presenting(slot.serial, 'admin', wipe);
      else wipe();
      return library.api.C_GetTokenInfo(slot.handle).serialNumber.trim();
    });
  }

  requestCertificate(serial: string, { adminPassword, keyKind = 'p-256' }: DeskOptions): Promise<string> {
    return this.on(serial, async (token) => {
      // Checked even when the request is there already: a wrong password must show before a certificate is issued.
      token.enterAsDesk(adminPassword);
      const pending = token.note('request');
      if (pending) return pending;
      token.removeKeysExcept(token.installed()?.id);
      const signer = token.signer(await token.generateKey(keyKind, LABEL));
      if (!signer)
        throw new TokenError('token-failed', `E-token ${serial} did not keep the key that it made.`);
      const request = await createSigningRequest(signer);
      token.writeNote('request', request);
      return request;
    });
  }

  dropRequest(serial: string, request: string, { adminPassword }: DeskOptions): Promise<void> {
    return this.on(serial, (token) => {
      if (token.note('request') !== request) return;
      token.enterAsDesk(adminPassword);
      token.writeNote('request', undefined);
      token.removeKeysExcept(token.installed()?.id);
    });
  }

  install(
    serial: string,
    { certificate: pem, chain, passwords, record }: Installation,
    { adminPassword = '' }: DeskOptions,
  ): Promise<void> {
    return this.on(serial, (token) => {
      const certificate = new X509Certificate(pem);
      const id = token.idOf(certificate.publicKey);
      const pending = token.note('request');
      // With a request waiting, the certificate in use must not be installed over it.
      if (!id || (pending && !readSigningRequest(pending).publicKey.equals(certificate.publicKey))) {
        throw new TokenError(
          'certificate-mismatch',
          `The certificate is not for a key that waits on e-token ${serial}, so it was not installed.`,
        );
      }
      token.enterAsDesk(adminPassword);
      token.addCertificate(id, certificate);
      token.removeKeysExcept(id);
      token.writeNote('chain', JSON.stringify(chain));
      token.writeNote('record', JSON.stringify(record));
      token.writeNote('request', undefined);

      // The administrator's password changes last, so that it still works after any earlier failure.
      token.logIn('admin', adminPassword);
      token.resetUserPassword(passwords.user);
      token.changePassword(adminPassword, passwords.admin);
    });
  }

  logIn<T>(
    serial: string,
    role: TokenRole,
    password: string,
    work: (session: TokenSession) => T | Promise<T>,
  ): Promise<T> {
    return this.on(serial, (token) => {
      const installed = token.installed();
      if (!installed)
        throw new TokenError('token-blank', `E-token ${serial} has no certificate.`, {
          clause: 'B.4.5.1.2.2',
        });
      token.logIn(role, password);
      return work({
        certificate: installed.certificate.toString(),
        chain: JSON.parse(token.note('chain') ?? '[]') as string[],
        record: token.record(),
        exportKey: () => null,
        signer() {
          const signer = token.signer(installed.id, installed.certificate.publicKey);
          if (!signer)
            throw new TokenError('token-damaged', `E-token ${serial} has no key for its certificate.`);
          return signer;
        },
        setUserPassword(next, record) {
          if (role === 'user') {
            token.changePassword(password, next);
          } else {
            token.resetUserPassword(next);
            token.logIn('user', next);
          }
          // The administrator could not read the history, so it is taken from the token now.
          token.writeNote(
            'record',
            JSON.stringify(role === 'user' ? record : { ...token.record(), chosenAt: record.chosenAt }),
          );
          return Promise.resolve();
        },
      });
    });
  }

  private async on<T>(serial: string, work: (token: Token) => T | Promise<T>): Promise<T> {
    const library = await Library.load(this.libraryPath);
    return library.inTurn(serial, async () => {
      if (!library.slotOf(serial).initialised)
        throw new TokenError('token-blank', `E-token ${serial} is not initialised.`);
      const token = new Token(library, serial);
      try {
        return await work(token);
      } finally {
        token.close();
      }
    });
  }
}
