import { writeWhole } from '@nross/files';
import {
  createSigningRequest,
  isIssuedBy,
  mayIssueAndAnswer,
  readCertificates,
  type AuthorityName,
  type Signer,
} from '@nross/pki';
import type { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type StoredAuthority } from './authority';
import { createKey, KeyError, type KeyOptions, openKey, readKey } from './key-files';
import { Root } from './root';

export interface PendingAuthority {
  number: number;
  name: AuthorityName;
  request: string;
  requestFile: string;
}

/**
 * The issuing CAs on disk. `issuers/N` holds a key, its request, and once that is signed, its chain.
 * `issuing.crt` and `root.crt` gather the certificates of them all, for proxies and clients to trust.
 */
export class KeyFolder {
  constructor(
    private readonly folder: string,
    /** Needed only to make or install a CA. */
    private readonly secret = '',
  ) {}

  /** The numbers of the CAs that have a certificate, newest first. */
  async installed(): Promise<number[]> {
    const names = await readdir(join(this.folder, 'issuers')).catch(() => []);
    return names
      .map(Number)
      .filter((number) => existsSync(this.file(number, 'chain.crt')))
      .sort((a, b) => b - a);
  }

  /** The installed CAs, with their keys still locked. */
  async stored(): Promise<StoredAuthority> {
    const generations = (await this.installed()).map(async (number) => ({
      number,
      chain: (await this.chainOf(number)).map(String),
      key: await readKey(this.file(number, 'key.json')),
    }));
    return Promise.all(generations);
  }

  private async chainOf(number: number): Promise<X509Certificate[]> {
    return readCertificates(await readFile(this.file(number, 'chain.crt')));
  }

  private signerOf(number: number): Promise<Signer> {
    return openKey(this.file(number, 'key.json'), this.secret);
  }

  /** Makes the next CA's key and request. Until its certificate is installed, this gives the same key again. */
  async request(organization: string, options: KeyOptions): Promise<PendingAuthority> {
    const [latest = 0] = await this.installed();
    // One secret opens every CA at start, so a mistyped one must not lock the new key.
    if (latest) await this.signerOf(latest);
    const number = latest + 1;
    const name = { commonName: `NRoSS Issuing CA ${number}`, organization };
    const keyFile = this.file(number, 'key.json');
    const signer = await (existsSync(keyFile)
      ? openKey(keyFile, this.secret)
      : createKey(keyFile, this.secret, options, name.commonName));
    const [request, requestFile] = [
      await createSigningRequest(signer, name),
      this.file(number, 'request.csr'),
    ];
    await writeWhole(requestFile, request);
    return { number, name, request, requestFile };
  }

  /** Takes the waiting CA's certificate and those above it, in any order. It issues from the next start on. */
  async install(certificates: X509Certificate[], now: Date): Promise<X509Certificate> {
    const number = ((await this.installed())[0] ?? 0) + 1;
    if (!existsSync(this.file(number, 'key.json')))
      throw new KeyError('No new CA waits for its certificate. Make one with "nross ca request".');
    const { publicKey } = await this.signerOf(number);
    const own = certificates.find((certificate) => certificate.publicKey.equals(publicKey));
    if (!own)
      throw new KeyError(`None of the certificates is for the key in ${this.file(number, 'request.csr')}.`);
    if (!mayIssueAndAnswer(own)) {
      throw new KeyError(
        'The certificate must be a CA’s, with the key usages digitalSignature, keyCertSign and cRLSign. Have it signed again.',
      );
    }

    // A copy of the root's folder may be older than the last change of its hosts.
    const present = (await this.roots()).filter((root) => Root.isNamedAsOurs(root));
    const chain = chainFrom(own, certificates).map(
      (one) => present.find((root) => isSameRoot(one, root)) ?? one,
    );
    const lapsed = chain.find(
      ({ validFrom, validTo }) => new Date(validTo) <= now || new Date(validFrom) > now,
    );
    if (lapsed)
      throw new KeyError(
        `A certificate of the chain is valid only from ${lapsed.validFrom} to ${lapsed.validTo}.`,
      );

    await this.gather([chain, ...(await this.chains())]);
    await writeWhole(this.file(number, 'chain.crt'), bundle([chain]));
    return own;
  }

  /** Takes our root's certificate after its hosts were changed. False if it is not that of a root in use here. */
  async replaceRoot(root: X509Certificate): Promise<boolean> {
    if (!Root.isNamedAsOurs(root) || !(await this.roots()).some((one) => isSameRoot(root, one))) return false;
    for (const number of await this.installed()) {
      const chain = (await this.chainOf(number)).map((one) => (isSameRoot(root, one) ? root : one));
      await writeWhole(this.file(number, 'chain.crt'), bundle([chain]));
    }
    await this.gather(await this.chains());
    return true;
  }

  /** That of each installed CA, newest first. */
  async roots(): Promise<X509Certificate[]> {
    return (await this.chains()).flatMap((chain) => chain.slice(-1));
  }

  private async chains(): Promise<X509Certificate[][]> {
    return Promise.all((await this.installed()).map((number) => this.chainOf(number)));
  }

  private async gather(chains: X509Certificate[][]): Promise<void> {
    await writeWhole(join(this.folder, 'root.crt'), bundle(chains.map((one) => one.slice(-1))));
    await writeWhole(join(this.folder, 'issuing.crt'), bundle(chains.map((one) => one.slice(0, -1))));
  }

  private file(number: number, name: string): string {
    return join(this.folder, 'issuers', String(number), name);
  }
}

const bundle = (lists: X509Certificate[][]) => [...new Set(lists.flat().map(String))].join('');

const isSameRoot = (one: X509Certificate, root: X509Certificate) =>
  one.publicKey.equals(root.publicKey) && one.subject === root.subject && isIssuedBy(one, root);

function chainFrom(certificate: X509Certificate, candidates: X509Certificate[]): X509Certificate[] {
  if (isIssuedBy(certificate, certificate)) return [certificate];
  const others = candidates.filter((other) => other !== certificate);
  const issuer = others.find((other) => isIssuedBy(certificate, other));
  if (!issuer)
    throw new KeyError(
      `The chain does not reach a root. Add the certificate of “${certificate.issuer.replaceAll('\n', ', ')}”.`,
    );
  return [certificate, ...chainFrom(issuer, others)];
}
