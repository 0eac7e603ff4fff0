import { writeWhole } from '@nross/files';
import {
  createIssuingCertificate,
  createRootCertificate,
  readCertificate,
  readSigningRequest,
  type AuthorityName,
} from '@nross/pki';
import { addDays } from '@nross/policy';
import type { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createKey, KeyError, openKey, type KeyOptions } from './key-files';

const commonName = 'NRoSS Root CA';
const [rootYears, issuingYears] = [25, 10];
const lasting = (years: number, now: Date) => ({
  notBefore: addDays(now, -1),
  notAfter: addDays(now, years * 365),
});

/** The root CA. It signs nothing but issuing CAs, so its folder is kept offline. */
export class Root {
  constructor(
    private readonly folder: string,
    private readonly secret: string,
  ) {}

  static isNamedAsOurs({ subject }: X509Certificate): boolean {
    return subject.split('\n').includes(`CN=${commonName}`);
  }

  get exists(): boolean {
    return existsSync(join(this.folder, 'root.crt'));
  }

  async create(organization: string, options: KeyOptions, now: Date): Promise<void> {
    const name = { commonName, organization };
    const signer = await createKey(join(this.folder, 'key.json'), this.secret, options, name.commonName);
    await writeWhole(
      join(this.folder, 'root.crt'),
      String(await createRootCertificate({ name, signer, validity: lasting(rootYears, now) })),
    );
  }

  /** Whether this folder holds the key of that certificate. It throws if the passphrase does not open the key. */
  async hasKeyOf({ publicKey }: X509Certificate): Promise<boolean> {
    return (await openKey(join(this.folder, 'key.json'), this.secret)).publicKey.equals(publicKey);
  }

  /** Signs an issuing CA's request, and returns its certificate followed by the root's. */
  async certify(request: string | Buffer, name: AuthorityName, now: Date): Promise<string> {
    if (!this.exists) throw new KeyError(`There is no root CA in ${this.folder}.`);
    const certificate = readCertificate(await readFile(join(this.folder, 'root.crt')));
    const root = { certificate, signer: await openKey(join(this.folder, 'key.json'), this.secret) };
    const { publicKey } = readSigningRequest(request);
    return (
      String(
        await createIssuingCertificate(root, { name, publicKey, validity: lasting(issuingYears, now) }),
      ) + String(certificate)
    );
  }
}
