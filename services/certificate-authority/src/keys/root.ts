import { ownDomain } from '@nross/contracts';
import { writeWhole } from '@nross/files';
import {
  createIssuingCertificate,
  createRootCertificate,
  normalHost,
  permittedHostsOf,
  readCertificate,
  readSigningRequest,
  type AuthorityName,
  type Issuer,
} from '@nross/pki';
import { addDays } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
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

  /** The hosts that a chain's root is limited to. Undefined if it has no limits, or is not one that we made. */
  static hostsOf(chain: string[]): string[] | undefined {
    const root = new X509Certificate(String(chain.at(-1)));
    return Root.isNamedAsOurs(root) ? permittedHostsOf(root) : undefined;
  }

  get exists(): boolean {
    return existsSync(join(this.folder, 'root.crt'));
  }

  async create(organization: string, options: KeyOptions, hosts: string[], now: Date): Promise<void> {
    const name = { commonName, organization };
    const signer = await createKey(join(this.folder, 'key.json'), this.secret, options, name.commonName);
    await this.write({ name, signer, validity: lasting(rootYears, now), hosts });
  }

  /** Signs the root's certificate again, for other hosts. Its name and key stay, so all that is below it stays good. */
  async permit(added: string[], removed: string[] = []): Promise<X509Certificate> {
    const { certificate, signer } = await this.open();
    const present = permittedHostsOf(certificate);
    if (!present) throw new KeyError('This root has no name constraints, so it permits every host already.');
    const [more, fewer] = [added.map(hostOf), removed.map(hostOf)];
    const absent = fewer.find((host) => host === ownDomain || !present.includes(host));
    if (absent) throw new KeyError(`${absent} is not among the hosts that this root was given.`);
    const hosts = [...new Set([...present, ...more])].filter((host) => !fewer.includes(host));
    // Banks know the root by its fingerprint, which must not change for nothing.
    if (String(hosts) === String(present)) return certificate;
    return this.write({
      name: { commonName, organization: String(certificate.toLegacyObject().subject.O) },
      signer,
      validity: { notBefore: new Date(certificate.validFrom), notAfter: new Date(certificate.validTo) },
      hosts,
    });
  }

  /** Whether this folder holds the key of that certificate. It throws if the passphrase does not open the key. */
  async hasKeyOf({ publicKey }: X509Certificate): Promise<boolean> {
    return (await openKey(join(this.folder, 'key.json'), this.secret)).publicKey.equals(publicKey);
  }

  /** Signs an issuing CA's request, and returns its certificate followed by the root's. */
  async certify(request: string | Buffer, name: AuthorityName, now: Date): Promise<string> {
    const root = await this.open();
    const { publicKey } = readSigningRequest(request);
    return (
      String(
        await createIssuingCertificate(root, { name, publicKey, validity: lasting(issuingYears, now) }),
      ) + String(root.certificate)
    );
  }

  private async open(): Promise<Issuer> {
    if (!this.exists) throw new KeyError(`There is no root CA in ${this.folder}.`);
    const certificate = readCertificate(await readFile(join(this.folder, 'root.crt')));
    return { certificate, signer: await openKey(join(this.folder, 'key.json'), this.secret) };
  }

  private async write(root: Required<Parameters<typeof createRootCertificate>[0]>): Promise<X509Certificate> {
    const certificate = await createRootCertificate({ ...root, hosts: [...root.hosts, ownDomain] });
    await writeWhole(join(this.folder, 'root.crt'), String(certificate));
    return certificate;
  }
}

function hostOf(given: string): string {
  if (z.union([z.hostname(), z.ipv6()]).safeParse(given).success) return normalHost(given);
  throw new KeyError(`"${given}" is not a host name or an IP address. A name permits all that are below it.`);
}
