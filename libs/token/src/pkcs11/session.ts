import { encodeEcdsa, type KeyKind, type Signer } from '@nross/pki';
import { createHash, createPublicKey, randomBytes, type KeyObject } from 'node:crypto';
import type { TokenRole } from '../driver';
import { TokenError } from '../token-error';
import { ck } from './constants';
import { type AttributeName, type Attributes, type Cryptoki, pin } from './cryptoki';
import { failedWith, type Handle } from './functions';
import { keyKinds } from './key-kinds';
import type { Library, Slot } from './library';

const P_256 = Buffer.from('06082a8648ce3d030107', 'hex');
/** What PKCS #1 puts before a SHA-256 digest. */
const SHA_256_INFO = Buffer.from('3031300d060960864801650304020105000420', 'hex');

/** An open session with one token, and the objects on it. */
export class Session {
  readonly serial: string;
  private readonly api: Cryptoki;
  private readonly generation: number;
  private loggedIn = false;

  constructor(
    private readonly library: Library,
    readonly slot: Slot,
    private readonly handle: Handle,
  ) {
    this.serial = slot.serial;
    this.api = library.api;
    this.generation = library.generation;
  }

  static async open<S>(this: new (...args: [Library, Slot, Handle]) => S, library: Library, slot: Slot) {
    const flags = ck.CKF_SERIAL_SESSION | ck.CKF_RW_SESSION;
    return new this(
      library,
      slot,
      await library.api.handleFrom('C_OpenSession', slot.handle, flags, null, null),
    );
  }

  /** After a restart of the library, the handle may be another session's. */
  get ended(): boolean {
    return this.generation !== this.library.generation;
  }

  /** With a password that has `expired`, the token allows nothing but `changePassword`. */
  async logIn(role: TokenRole, password: string): Promise<{ expired: boolean }> {
    if (this.loggedIn) await this.api.call('C_Logout', this.handle);
    this.loggedIn = false;
    try {
      await this.library.presenting(this.slot.handle, role, () =>
        this.api.call('C_Login', this.handle, role === 'user' ? ck.CKU_USER : ck.CKU_SO, ...pin(password)),
      );
    } catch (error) {
      // Some tokens refuse the login itself. With nobody logged in, it is the user's password that can be changed.
      if (role === 'user' && failedWith(error, 'CKR_PIN_EXPIRED')) return { expired: true };
      throw error;
    }
    this.loggedIn = true;
    return { expired: (await this.library.slotAt(this.slot.handle)).expired[role] };
  }

  /** Changes the password of whoever is logged in. */
  changePassword(current: string, next: string): Promise<void> {
    return this.api.call('C_SetPIN', this.handle, ...pin(current), ...pin(next));
  }

  /** For the administrator. The user's keys stay. */
  resetUserPassword(password: string): Promise<void> {
    return this.api.call('C_InitPIN', this.handle, ...pin(password));
  }

  /** A token that has been pulled out needs no closing. */
  async close(): Promise<void> {
    if (this.ended) return;
    if (this.loggedIn) await this.api.call('C_Logout', this.handle).catch(() => undefined);
    await this.api.call('C_CloseSession', this.handle).catch(() => undefined);
  }

  find(attributes: Attributes): Promise<Handle[]> {
    return this.api.find(this.handle, attributes);
  }

  read(object: Handle, name: AttributeName): Promise<Buffer> {
    return this.api.attribute(this.handle, object, name);
  }

  async create(attributes: Attributes): Promise<void> {
    const template = this.api.template({ CKA_TOKEN: true, ...attributes });
    await this.api.handleFrom('C_CreateObject', this.handle, ...template);
  }

  async destroy(objects: Handle[]): Promise<void> {
    for (const object of objects) await this.api.call('C_DestroyObject', this.handle, object);
  }

  /** Makes a key that can sign, and can never leave the token. Returns the id that its two halves share. */
  async generateKey(kind: KeyKind, label: string): Promise<Buffer> {
    const { api } = this;
    const id = randomBytes(16);
    const both = { CKA_TOKEN: true, CKA_ID: id, CKA_LABEL: label };
    const { makes, bits } = keyKinds[kind];
    const shape =
      kind === 'p-256'
        ? { CKA_EC_PARAMS: P_256 }
        : { CKA_MODULUS_BITS: bits, CKA_PUBLIC_EXPONENT: Buffer.of(1, 0, 1) };
    const secret = { CKA_PRIVATE: true, CKA_SIGN: true, CKA_SENSITIVE: true, CKA_EXTRACTABLE: false };
    await api.call(
      'C_GenerateKeyPair',
      this.handle,
      api.mechanism(makes),
      ...api.template({ ...both, ...shape, CKA_PRIVATE: false, CKA_VERIFY: true }),
      ...api.template({ ...both, ...secret }),
      api.ulong(0),
      api.ulong(0),
    );
    return id;
  }

  async publicKeyOf(object: Handle): Promise<KeyObject> {
    const encoded = (bytes: Buffer) => bytes.toString('base64url');
    if (this.api.numberIn(await this.read(object, 'CKA_KEY_TYPE')) === ck.CKK_RSA) {
      const n = encoded(await this.read(object, 'CKA_MODULUS'));
      const e = encoded(await this.read(object, 'CKA_PUBLIC_EXPONENT'));
      return createPublicKey({ format: 'jwk', key: { kty: 'RSA', n, e } });
    }
    // Vendors differ on whether the point is wrapped in an OCTET STRING. It ends with its coordinates either way.
    const point = (await this.read(object, 'CKA_EC_POINT')).subarray(-64);
    return createPublicKey({
      format: 'jwk',
      key: { kty: 'EC', crv: 'P-256', x: encoded(point.subarray(0, 32)), y: encoded(point.subarray(32)) },
    });
  }

  /** Nothing if either half of the key is not there. */
  async findSigner(id: Buffer): Promise<Signer | undefined> {
    const [key] = await this.find({ CKA_CLASS: ck.CKO_PRIVATE_KEY, CKA_ID: id });
    const [publicHalf] = await this.find({ CKA_CLASS: ck.CKO_PUBLIC_KEY, CKA_ID: id });
    if (key === undefined || publicHalf === undefined) return undefined;
    return this.signer(id, await this.publicKeyOf(publicHalf), key);
  }

  /** The digest is made here, since not every token can make one. */
  signer(id: Buffer, publicKey: KeyObject, known?: Handle): Signer {
    const sign = async (data: Buffer) => {
      const key = known ?? (await this.find({ CKA_CLASS: ck.CKO_PRIVATE_KEY, CKA_ID: id }))[0];
      if (key === undefined)
        throw new TokenError('token-damaged', `E-token ${this.serial} has no key for its certificate.`);
      const digest = createHash('sha256').update(data).digest();
      return publicKey.asymmetricKeyType === 'rsa'
        ? this.api.sign(this.handle, ck.CKM_RSA_PKCS, key, Buffer.concat([SHA_256_INFO, digest]))
        : encodeEcdsa(await this.api.sign(this.handle, ck.CKM_ECDSA, key, digest));
    };
    return { publicKey, sign };
  }
}
