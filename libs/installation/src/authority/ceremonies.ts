import { ownDomain } from '@nross/contracts';
import { KeyFolder, Root, type KeyOptions } from '@nross/certificate-authority';
import { StartupError } from '@nross/machine';
import { isAmong, readCertificates, requestedName, type KeyKind } from '@nross/pki';
import type { X509Certificate } from 'node:crypto';
import { resolve } from 'node:path';
import { DataFolder, secretFrom } from '../folder/data-folder';

export interface AuthorityKeyOptions {
  key: KeyKind;
  hsmLibrary?: string;
  hsmToken?: string;
}

const rootSecret = () => secretFrom('NROSS_ROOT_SECRET', 'the passphrase of the root CA’s key');

function keyOptionsOf({ key: kind, hsmLibrary: library, hsmToken: serial }: AuthorityKeyOptions): KeyOptions {
  if (!library !== !serial) throw new StartupError('Give --hsm-library and --hsm-token together.');
  return library && serial ? { kind, hsm: { library: resolve(library), serial } } : { kind };
}

export function signOffline(rootFolder: string, request: Buffer): Promise<string> {
  return new Root(rootFolder, rootSecret()).certify(request, requestedName(request), new Date());
}

export async function permitOffline(
  rootFolder: string,
  added: string[],
  removed?: string[],
): Promise<string> {
  return describeRoot(await new Root(rootFolder, rootSecret()).permit(added, removed));
}

function describeRoot(root: X509Certificate): string {
  const hosts = Root.hostsOf([String(root)])?.filter((host) => host !== ownDomain);
  const limit = hosts ? `\nIt is good only for: ${hosts.join(', ')}` : '';
  return `The root’s SHA-256 fingerprint, for banks to check:\n${root.fingerprint256}${limit}`;
}

/** What is done to an installation's CA by hand. */
export class Ceremonies {
  private readonly folder: DataFolder;

  constructor(
    data: string,
    private readonly now = new Date(),
  ) {
    this.folder = new DataFolder(data);
  }

  async request(options: AuthorityKeyOptions) {
    const { organization } = await this.folder.requireRecord();
    return (await this.keys()).request(organization, keyOptionsOf(options));
  }

  async install(files: Buffer[]) {
    return (await this.keys()).install(files.flatMap(readCertificates), this.now);
  }

  /** False if the files hold anything but a new certificate of our root. */
  async replaceRoot(files: Buffer[]): Promise<boolean> {
    await this.folder.requireRecord();
    const [root, ...others] = files.flatMap(readCertificates);
    return root !== undefined && others.length === 0 && this.publicKeys.replaceRoot(root);
  }

  async describeRoot(): Promise<string> {
    await this.folder.requireRecord();
    const [root] = await this.publicKeys.roots();
    if (!root) throw new StartupError('There is no CA yet: finish "nross init" first.');
    return describeRoot(root);
  }

  /** Browsers would refuse the gateway for all its hosts, if its certificate named one that the root does not permit. */
  async requireHosts(): Promise<void> {
    const { hosts, tls: own } = (await this.folder.readSettings()).gateway;
    const [root] = await this.publicKeys.roots();
    const permitted = root && !own ? Root.hostsOf([String(root)]) : undefined;
    const missing = permitted ? hosts.filter((host) => !isAmong(host, permitted)) : [];
    if (missing.length === 0) return;
    if (root && (await this.folder.requireRecord()).kind === 'sandbox') {
      const itsOwn = await this.sandboxRoot();
      if (await itsOwn.hasKeyOf(root)) {
        await this.publicKeys.replaceRoot(await itsOwn.permit(missing));
        return;
      }
    }
    throw new StartupError(
      `The root CA is not good for ${missing.join(', ')}, in gateway.hosts. Where its folder ROOT is, run "nross ca permit ${missing.join(' ')} --root ROOT". Then run "nross ca install ROOT/root.crt" here, and have the banks trust that certificate.`,
    );
  }

  /** The first rollover of an installation also makes its root, unless the folder has one. */
  async rollOver(options: AuthorityKeyOptions, rootFolder: string | undefined) {
    const { kind, organization } = await this.folder.requireRecord();
    if (!rootFolder && kind !== 'sandbox') throw new StartupError('Name the root CA’s folder with --root.');
    const root = rootFolder ? new Root(rootFolder, rootSecret()) : await this.sandboxRoot();
    const { hosts } = (await this.folder.readSettings()).gateway;
    const { number, name, request } = await this.request(options);
    if (number === 1 && !root.exists) await root.create(organization, { kind: options.key }, hosts, this.now);
    return this.install([Buffer.from(await root.certify(request, name, this.now))]);
  }

  async hasAuthority(): Promise<boolean> {
    return (await (await this.keys()).installed()).length > 0;
  }

  private async sandboxRoot(): Promise<Root> {
    return new Root(this.folder.file('keys', 'root'), await this.folder.authoritySecret());
  }

  /** For what needs no secret. */
  private get publicKeys(): KeyFolder {
    return new KeyFolder(this.folder.file('keys', 'authority'));
  }

  private async keys(): Promise<KeyFolder> {
    return new KeyFolder(this.folder.file('keys', 'authority'), await this.folder.authoritySecret());
  }
}
