import { canRunKafka, lockDataFolder } from '@nross/local-servers';
import { StartupError } from '@nross/machine';
import { resolve, sep } from 'node:path';
import { type AuthorityKeyOptions, Ceremonies } from '../authority/ceremonies';
import { authoritySecret, DataFolder, type Endpoints } from '../folder/data-folder';
import { defaultPort } from '../folder/ports';
import type { Settings } from '../folder/settings';

export interface Preparation extends AuthorityKeyOptions {
  data: string;
  port?: number | undefined;
  organization: string;
  root?: string;
  externalRoot?: boolean;
}

/** Lays out a real installation and makes its CA. While that waits for an outside root, returns the request to sign. */
export async function prepareInstallation(options: Preparation): Promise<{ requestFile?: string }> {
  const { data, port = defaultPort, root, externalRoot, organization } = options;
  const folder = new DataFolder(data);
  authoritySecret();
  if (root && `${resolve(root)}${sep}`.startsWith(data + sep))
    throw new StartupError('The root CA is kept offline, so --root must be outside the data folder.');

  const lock = await lockDataFolder(data);
  try {
    const record = await folder.readRecord();
    if (record?.founded || record?.kind === 'sandbox') {
      throw new StartupError(
        `${data} holds ${record.kind === 'sandbox' ? 'a sandbox' : 'an installation'} already: choose another folder with --data.`,
      );
    }
    if (!record)
      await folder.prepare({
        kind: 'production',
        organization,
        port,
        events: await chooseTransport(await folder.readSettings()),
      });

    const ceremonies = new Ceremonies(data);
    if (await ceremonies.hasAuthority()) return {};
    if (!root === !externalRoot)
      throw new StartupError(
        'Give either --root DIR, to make an offline root CA there, or --external-root, to have an existing root sign the issuing CA.',
      );
    if (!root) return await ceremonies.request(options);
    await ceremonies.rollOver(options, root);
    return {};
  } finally {
    await lock.release();
  }
}

export async function chooseTransport({ events, servers }: Settings): Promise<Endpoints['events']> {
  return events ?? (servers.kafka || (await canRunKafka()) ? 'kafka' : 'postgres');
}
