import { encodeEcdsa, type KeyKind, type Signer } from '@nross/pki';
import { createHash, createPublicKey, randomBytes, type KeyObject } from 'node:crypto';
import type { TokenRole } from '../driver';
import type { Constants, Library } from './library';

type AttributeName = Extract<keyof Constants, `CKA_${string}`>;
type Attributes = Partial<Record<AttributeName, Buffer | string | number | boolean>>;

const P_256 = Buffer.from('06082a8648ce3d030107', 'hex');
/** What PKCS #1 puts before a SHA-256 digest. */
const SHA_256_INFO = Buffer.from('3031300d060960864801650304020105000420', 'hex');

/** An open session with one token, and the objects on it. */
export class Session {
  private readonly handle: Buffer;
  private loggedIn = false;

  constructor(
    private readonly library: Library,
    readonly serial: string,
  ) {
    const { api, k } = library;
    this.handle = api.C_OpenSession(library.slotOf(serial).handle, k.CKF_SERIAL_SESSION | k.CKF_RW_SESSION);
  }

  logIn(role: TokenRole, password: string): void {
    const { api, k } = this.library;
    if (this.loggedIn) api.C_Logout(this.handle);
    this.loggedIn = false;
    this.library.presenting(this.serial, role, () =>
      api.C_Login(this.handle, role === 'user' ? k.CKU_USER : k.CKU_SO, password.normalize('NFC')),
    );
    this.loggedIn = true;
  }

  /** Changes the password of whoever is logged in. */
  changePassword(current: string, next: string): void {
    this.library.api.C_SetPIN(this.handle, current.normalize('NFC'), next.normalize('NFC'));
  }

  /** For the administrator. The user's keys stay. */
  resetUserPassword(password: string): void {
    this.library.api.C_InitPIN(this.handle, password.normalize('NFC'));
  }

  /** Closing a token's last session logs out. A token that has been pulled out needs no closing. */
  close(): void {
    try {
      this.library.api.C_CloseSession(this.handle);
    } catch {
      return;
    }
  }

  find(attributes: Attributes): Buffer[] {
    const { api } = this.library;
    api.C_FindObjectsInit(this.handle, this.template(attributes));
    const objects = api.C_FindObjects(this.handle, 256);
    api.C_FindObjectsFinal(this.handle);
    return objects;
  }

  read(object: Buffer, name: AttributeName): Buffer {
    return (
      this.library.api.C_GetAttributeValue(this.handle, object, [{ type: this.library.k[name] }])[0]?.value ??
      Buffer.alloc(0)
    );
  }

  create(attributes: Attributes): void {
    this.library.api.C_CreateObject(this.handle, this.template({ CKA_TOKEN: true, ...attributes }));
  }

  destroy(objects: Buffer[]): void {
    for (const object of objects) this.library.api.C_DestroyObject(this.handle, object);
  }

  /** Makes a key that can sign, and can never leave the token. Returns the id that its two halves share. */
  async generateKey(kind: KeyKind, label: string): Promise<Buffer> {
    const { api, k } = this.library;
    const id = randomBytes(16);
    const both = { CKA_TOKEN: true, CKA_ID: id, CKA_LABEL: label };
    const shape =
      kind === 'p-256'
        ? { CKA_EC_PARAMS: P_256 }
        : { CKA_MODULUS_BITS: Number(kind.slice(4)), CKA_PUBLIC_EXPONENT: Buffer.of(1, 0, 1) };
    await api.C_GenerateKeyPairAsync(
      this.handle,
      { mechanism: kind === 'p-256' ? k.CKM_EC_KEY_PAIR_GEN : k.CKM_RSA_PKCS_KEY_PAIR_GEN },
      this.template({ ...both, ...shape, CKA_PRIVATE: false, CKA_VERIFY: true }),
      this.template({
        ...both,
        CKA_PRIVATE: true,
        CKA_SIGN: true,
        CKA_SENSITIVE: true,
        CKA_EXTRACTABLE: false,
      }),
    );
    return id;
  }

  publicKeyOf(object: Buffer): KeyObject {
    const encoded = (bytes: Buffer) => bytes.toString('base64url');
    if (this.read(object, 'CKA_KEY_TYPE').readUInt32LE() === this.library.k.CKK_RSA) {
      const [n, e] = [this.read(object, 'CKA_MODULUS'), this.read(object, 'CKA_PUBLIC_EXPONENT')].map(
        encoded,
      );
      return createPublicKey({ format: 'jwk', key: { kty: 'RSA', n, e } });
    }
    // Vendors differ on whether the point is wrapped in an OCTET STRING. It ends with its coordinates either way.
    const point = this.read(object, 'CKA_EC_POINT').subarray(-64);
    return createPublicKey({
      format: 'jwk',
      key: { kty: 'EC', crv: 'P-256', x: encoded(point.subarray(0, 32)), y: encoded(point.subarray(32)) },
    });
  }

  /** Nothing if the private key is not there. The digest is made here, since not every token can make one. */
  signer(id: Buffer, known?: KeyObject): Signer | undefined {
    const { api, k } = this.library;
    const [key] = this.find({ CKA_CLASS: k.CKO_PRIVATE_KEY, CKA_ID: id });
    const [publicHalf] = this.find({ CKA_CLASS: k.CKO_PUBLIC_KEY, CKA_ID: id });
    const publicKey = known ?? (publicHalf && this.publicKeyOf(publicHalf));
    if (!key || !publicKey) return undefined;

    const rsa = publicKey.asymmetricKeyType === 'rsa';
    const sign = (data: Buffer) => {
      const digest = createHash('sha256').update(data).digest();
      api.C_SignInit(this.handle, { mechanism: rsa ? k.CKM_RSA_PKCS : k.CKM_ECDSA }, key);
      const signature = api.C_Sign(
        this.handle,
        rsa ? Buffer.concat([SHA_256_INFO, digest]) : digest,
        Buffer.alloc(1024),
      );
      return rsa ? signature : encodeEcdsa(signature);
    };
    return { publicKey, sign: (data) => Promise.resolve(data).then(sign) };
  }

  private template(attributes: Attributes) {
    return Object.entries(attributes).map(([name, value]) => ({
      type: this.library.k[name as AttributeName],
      value,
    }));
  }
}
