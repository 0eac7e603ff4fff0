import { KeyFolder, Root, type KeyOptions } from '@nross/certificate-authority';
import { StartupError } from '@nross/machine';
import { readCertificates, requestedName, type KeyKind } from '@nross/pki';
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

  /** The first rollover of an installation also makes its root, unless the folder has one. */
  async rollOver(options: AuthorityKeyOptions, rootFolder: string | undefined) {
    const { kind, organization } = await this.folder.requireRecord();
    if (!rootFolder && kind !== 'sandbox') throw new StartupError('Name the root CA’s folder with --root.');
    const root = rootFolder
      ? new Root(rootFolder, rootSecret())
      : new Root(this.folder.file('keys', 'root'), await this.folder.authoritySecret());
    const { number, name, request } = await this.request(options);
    if (number === 1 && !root.exists) await root.create(organization, { kind: options.key }, this.now);
    return this.install([Buffer.from(await root.certify(request, name, this.now))]);
  }

  async hasAuthority(): Promise<boolean> {
    return (await (await this.keys()).installed()).length > 0;
  }

  private async keys(): Promise<KeyFolder> {
    return new KeyFolder(this.folder.file('keys', 'authority'), await this.folder.authoritySecret());
  }
}
