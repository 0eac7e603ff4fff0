import { holderOf, tokenAttributesOf } from '@nross/pki';
import { randomBytes, X509Certificate, type KeyObject } from 'node:crypto';
import { randomSalt } from '../derive-key';
import type { PasswordRecord } from '../driver';
import { TokenError } from '../token-error';
import type { Constants, Library } from './library';
import { Session } from './session';

/** Our notes on a token are data objects. Only the password record is private. */
const NOTES = { request: 'NRoSS pending request', chain: 'NRoSS chain', record: 'NRoSS password record' };
type Note = keyof typeof NOTES;

/** What an e-token holds: a key with its certificate, perhaps a new key that waits for one, and our notes. */
export class Token extends Session {
  private readonly k: Constants;

  constructor(library: Library, serial: string) {
    super(library, serial);
    this.k = library.k;
  }

  /** Only a user can make or remove keys, so the administrator sets a user's password that nobody knows, and enters with it. */
  enterAsDesk(adminPassword: string | undefined): void {
    if (!adminPassword)
      throw new TokenError(
        'admin-password-required',
        `Give the present administrator password of e-token ${this.serial}.`,
      );
    const passing = `aZ9-${randomBytes(9).toString('base64url')}`;
    this.logIn('admin', adminPassword);
    this.resetUserPassword(passing);
    this.logIn('user', passing);
  }

  /** The latest certificate that is not a CA's. There are two for a moment during a renewal. */
  installed(): { id: Buffer; certificate: X509Certificate } | undefined {
    return this.find({ CKA_CLASS: this.k.CKO_CERTIFICATE })
      .map((object) => ({
        id: this.read(object, 'CKA_ID'),
        certificate: new X509Certificate(this.read(object, 'CKA_VALUE')),
      }))
      .filter(({ certificate }) => !certificate.ca)
      .sort((a, b) => Date.parse(b.certificate.validFrom) - Date.parse(a.certificate.validFrom))[0];
  }

  idOf(publicKey: KeyObject): Buffer | undefined {
    const object = this.find({ CKA_CLASS: this.k.CKO_PUBLIC_KEY }).find((one) =>
      this.publicKeyOf(one).equals(publicKey),
    );
    return object && this.read(object, 'CKA_ID');
  }

  /** A browser needs the certificate to have a label, and the id of its key. */
  addCertificate(id: Buffer, certificate: X509Certificate): void {
    const { subject, issuer, serial } = tokenAttributesOf(certificate);
    const identity = { CKA_CLASS: this.k.CKO_CERTIFICATE, CKA_ID: id };
    const earlier = this.find(identity);
    this.create({
      ...identity,
      CKA_CERTIFICATE_TYPE: this.k.CKC_X_509,
      CKA_PRIVATE: false,
      CKA_LABEL: holderOf(certificate).username,
      CKA_SUBJECT: subject,
      CKA_ISSUER: issuer,
      CKA_SERIAL_NUMBER: serial,
      CKA_VALUE: certificate.raw,
    });
    this.destroy(earlier);
  }

  removeKeysExcept(id: Buffer | undefined): void {
    const objects = [this.k.CKO_CERTIFICATE, this.k.CKO_PRIVATE_KEY, this.k.CKO_PUBLIC_KEY].flatMap((kind) =>
      this.find({ CKA_CLASS: kind }),
    );
    this.destroy(objects.filter((object) => !id?.equals(this.read(object, 'CKA_ID'))));
  }

  /** A token from another system has no record, so its password counts as one that somebody else set. */
  record(): PasswordRecord {
    const note = this.note('record');
    return note ? (JSON.parse(note) as PasswordRecord) : { chosenAt: null, salt: randomSalt(), history: [] };
  }

  note(name: Note): string | undefined {
    const [object] = this.find({ CKA_CLASS: this.k.CKO_DATA, CKA_LABEL: NOTES[name] });
    return object && this.read(object, 'CKA_VALUE').toString();
  }

  writeNote(name: Note, text: string | undefined): void {
    const identity = { CKA_CLASS: this.k.CKO_DATA, CKA_LABEL: NOTES[name] };
    const earlier = this.find(identity);
    if (text !== undefined)
      this.create({ ...identity, CKA_PRIVATE: name === 'record', CKA_VALUE: Buffer.from(text) });
    this.destroy(earlier);
  }
}
