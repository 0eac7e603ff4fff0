import { holderOf, tokenAttributesOf } from '@nross/pki';
import { randomPassword } from '@nross/policy';
import { X509Certificate, type KeyObject } from 'node:crypto';
import { randomSalt } from '../derive-key';
import type { PasswordRecord } from '../driver';
import { TokenError } from '../token-error';
import { ck } from './constants';
import { Session } from './session';

/** Our notes on a token are data objects. Only the password record is private. */
const NOTES = {
  request: 'NRoSS pending request',
  chain: 'NRoSS chain',
  record: 'NRoSS password record',
  adminPassword: 'NRoSS administrator password chosen',
};
type Note = keyof typeof NOTES;

export interface Installed {
  id: Buffer;
  certificate: X509Certificate;
}

export const emptyRecord = (): PasswordRecord => ({ chosenAt: null, salt: randomSalt(), history: [] });

/** It keeps the policy's rules, since a vendor's tool may have taught them to the token. */
const passingPassword = () => randomPassword({ username: 'nross-desk', givenName: '', familyName: '' });

/** What an e-token holds: a key with its certificate, perhaps a new key that waits for one, and our notes. */
export class Token extends Session {
  /** Only a user can make or remove keys, so the administrator sets a user's password that nobody knows, and enters with it. */
  async enterAsDesk(adminPassword: string): Promise<void> {
    const passing = passingPassword();
    await this.giveUserPassword(adminPassword, passing);
    if ((await this.logIn('user', passing)).expired) await this.replaceExpired(passing, passingPassword());
  }

  /** Leaves the administrator logged in, and the token's own "change at first use" in force. */
  async giveUserPassword(adminPassword: string, password: string): Promise<void> {
    if ((await this.logIn('admin', adminPassword)).expired) {
      const message = `E-token ${this.serial} demands that its administrator password be changed first.`;
      throw new TokenError('token-unsupported', message);
    }
    await this.resetUserPassword(password);
  }

  async replaceExpired(current: string, next: string): Promise<void> {
    await this.changePassword(current, next);
    await this.logIn('user', next);
  }

  /** The latest certificate that is not a CA's. There are two for a moment during a renewal. */
  async installed(): Promise<Installed | undefined> {
    const all: Installed[] = [];
    for (const object of await this.find({ CKA_CLASS: ck.CKO_CERTIFICATE })) {
      const certificate = new X509Certificate(await this.read(object, 'CKA_VALUE'));
      if (!certificate.ca) all.push({ id: await this.read(object, 'CKA_ID'), certificate });
    }
    return all.sort((a, b) => Date.parse(b.certificate.validFrom) - Date.parse(a.certificate.validFrom))[0];
  }

  async idOf(publicKey: KeyObject): Promise<Buffer | undefined> {
    for (const object of await this.find({ CKA_CLASS: ck.CKO_PUBLIC_KEY }))
      if ((await this.publicKeyOf(object)).equals(publicKey)) return this.read(object, 'CKA_ID');
    return undefined;
  }

  /** A browser needs the certificate to have a label, and the id of its key. */
  async addCertificate(id: Buffer, certificate: X509Certificate): Promise<void> {
    const { subject, issuer, serial } = tokenAttributesOf(certificate);
    const identity = { CKA_CLASS: ck.CKO_CERTIFICATE, CKA_ID: id };
    const earlier = await this.find(identity);
    await this.create({
      ...identity,
      CKA_CERTIFICATE_TYPE: ck.CKC_X_509,
      CKA_PRIVATE: false,
      CKA_LABEL: holderOf(certificate).username,
      CKA_SUBJECT: subject,
      CKA_ISSUER: issuer,
      CKA_SERIAL_NUMBER: serial,
      CKA_VALUE: certificate.raw,
    });
    await this.destroy(earlier);
  }

  async removeKeysExcept(id: Buffer | undefined): Promise<void> {
    for (const kind of [ck.CKO_CERTIFICATE, ck.CKO_PRIVATE_KEY, ck.CKO_PUBLIC_KEY])
      for (const object of await this.find({ CKA_CLASS: kind }))
        if (!id?.equals(await this.read(object, 'CKA_ID'))) await this.destroy([object]);
  }

  /** A token from another system has no record, so its password counts as one that somebody else set. */
  async record(): Promise<PasswordRecord> {
    const note = await this.note('record');
    return note ? (JSON.parse(note) as PasswordRecord) : emptyRecord();
  }

  async note(name: Note): Promise<string | undefined> {
    const [object] = await this.find({ CKA_CLASS: ck.CKO_DATA, CKA_LABEL: NOTES[name] });
    return object === undefined ? undefined : (await this.read(object, 'CKA_VALUE')).toString();
  }

  async writeNote(name: Note, text: string | undefined): Promise<void> {
    const identity = { CKA_CLASS: ck.CKO_DATA, CKA_LABEL: NOTES[name] };
    const earlier = await this.find(identity);
    if (text !== undefined)
      await this.create({ ...identity, CKA_PRIVATE: name === 'record', CKA_VALUE: Buffer.from(text) });
    await this.destroy(earlier);
  }
}
