import { KeyFolder, type StoredAuthority } from '@nross/certificate-authority';
import { loopback, StartupError } from '@nross/machine';
import { X509Certificate } from 'node:crypto';
import type { DataFolder, InstallationRecord, Secrets } from '../folder/data-folder';
import { type Ports, portsFrom } from '../folder/ports';
import type { Settings } from '../folder/settings';

/** The name in a sandbox's CA certificates. */
export const sandboxOrganization = 'NRoSS Access Sandbox';

/** All that a data folder says of its installation. */
export interface Plan {
  folder: DataFolder;
  record: InstallationRecord;
  settings: Settings;
  secrets: Secrets;
  ports: Ports;
}

export async function planOf(folder: DataFolder, given?: InstallationRecord): Promise<Plan> {
  const record = given ?? (await folder.requireRecord());
  const [settings, secrets] = [await folder.readSettings(), await folder.readSecrets()];
  return { folder, record, settings, secrets, ports: portsFrom(record.port) };
}

export function pkiUrlOf({ settings, ports }: Plan): string {
  return settings.gateway.pkiUrl?.replace(/\/+$/, '') ?? `http://${loopback}:${ports.pki}`;
}

/** A sandbox keeps its CA's passphrase and its people's passwords in the clear, so its keys can never be trusted. */
export async function readAuthority({ folder, record, secrets }: Plan): Promise<StoredAuthority> {
  const authority = await new KeyFolder(folder.file('keys', 'authority')).stored();
  const ofSandbox = (pem: string) => new X509Certificate(pem).subject.includes(`O=${sandboxOrganization}`);
  const tainted = secrets.authorityPassphrase ?? authority.some(({ chain }) => chain.some(ofSandbox));
  if (record.kind === 'sandbox' || !tainted) return authority;
  throw new StartupError(
    `${folder.file('keys')} holds a sandbox’s keys, which a real installation must not use: restore its own, or make a new one with "nross init".`,
  );
}
