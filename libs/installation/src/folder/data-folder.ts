import { serviceNames } from '@nross/contracts';
import { readNamedFile, StartupError } from '@nross/machine';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { readJson, writeJson } from './json-files';
import { openAtAllHours, settingsFile, type Settings } from './settings';

const databaseOwners = [...serviceNames, 'audit-owner', 'events'] as const;

const record = z.object({
  format: z.literal(1, 'This folder was made by a later version of NRoSS Access. Upgrade to open it.'),
  kind: z.enum(['sandbox', 'production']),
  /** The name in its CA's certificates. */
  organization: z.string(),
  events: z.enum(['kafka', 'postgres']),
  port: z.int(),
  /** False until the first start has run to its end. */
  founded: z.boolean(),
});
export type InstallationRecord = z.output<typeof record>;

const secrets = z.object({
  payloadKey: z.base64(),
  /** Only a sandbox keeps it beside the key. */
  authorityPassphrase: z.string().optional(),
  databasePasswords: z.record(z.enum(databaseOwners), z.string()),
  signingKeys: z.record(z.enum(serviceNames), z.string()),
});
export type Secrets = z.output<typeof secrets>;

const endpoints = z.object({ console: z.url(), gateway: z.url(), pki: z.url(), events: record.shape.events });
export type Endpoints = z.output<typeof endpoints>;

/** What a first start makes, and so what an interrupted one may throw away. */
const madeAtFounding = ['keys', 'tokens', 'sandbox', 'postgresql', 'temporal', 'kafka'];

/** A secret that we never store. `NAME_FILE` names a file that holds it, as containers give them. */
export function secretIfSet(variable: string): string | undefined {
  const file = process.env[`${variable}_FILE`];
  const secret = file ? readFileSync(file, 'utf8').replace(/\r?\n$/, '') : process.env[variable];
  return secret === '' ? undefined : secret;
}

export function secretFrom(variable: string, what: string): string {
  const secret = secretIfSet(variable);
  if (!secret) throw new StartupError(`Set ${variable} to ${what}.`);
  return secret;
}

export const authoritySecret = () =>
  secretFrom('NROSS_CA_SECRET', 'the passphrase of the issuing CA’s key, or the HSM’s PIN');

/** The files of one installation. */
export class DataFolder {
  constructor(readonly path: string) {}

  file(...parts: string[]): string {
    return join(this.path, ...parts);
  }

  readRecord(): Promise<InstallationRecord | undefined> {
    return readJson(this.file('installation.json'), record);
  }

  async requireRecord(): Promise<InstallationRecord> {
    const found = await this.readRecord();
    if (!found)
      throw new StartupError(`There is no installation in ${this.path}: name its folder with --data.`);
    return found;
  }

  async authoritySecret(): Promise<string> {
    return (await this.readSecrets()).authorityPassphrase ?? authoritySecret();
  }

  /** Reads a file that the settings name. */
  async readNamed(path: string): Promise<string> {
    return (await readNamedFile(resolve(this.path, path))).toString();
  }

  writeRecord(value: InstallationRecord): Promise<void> {
    return writeJson(this.file('installation.json'), value);
  }

  async readSettings(): Promise<Settings> {
    return (await readJson(this.file('settings.json'), settingsFile)) ?? settingsFile.parse({});
  }

  async readSecrets(): Promise<Secrets> {
    const file = this.file('keys', 'secrets.json');
    const found = await readJson(file, secrets);
    if (!found)
      throw new StartupError(
        `${file} is missing, and the data cannot be opened without it: restore it from a backup.`,
      );
    return found;
  }

  readRootCertificate(): Promise<string> {
    return readFile(this.file('keys', 'authority', 'root.crt'), 'utf8');
  }

  readEndpoints(): Promise<Endpoints | undefined> {
    return readJson(this.file('endpoints.json'), endpoints);
  }

  async writeEndpoints(value: Endpoints | undefined): Promise<void> {
    const file = this.file('endpoints.json');
    await (value ? writeJson(file, value, 0o644) : rm(file, { force: true }));
  }

  /** Lays out a new installation, all but its CA. A sandbox whose first start was cut short is begun again. */
  async prepare(start: Omit<InstallationRecord, 'format' | 'founded'>): Promise<InstallationRecord> {
    const foreign = !(await this.readRecord()) && madeAtFounding.find((name) => existsSync(this.file(name)));
    if (foreign) {
      throw new StartupError(
        `${this.path} has a "${foreign}" folder but no installation.json: restore that file, or choose another folder with --data.`,
      );
    }
    const prepared = { format: 1, ...start, founded: false } as const;
    await this.writeRecord(prepared);
    for (const name of madeAtFounding) await rm(this.file(name), { recursive: true, force: true });

    await writeJson(this.file('keys', 'secrets.json'), makeSecrets(start.kind));
    const given = await readJson(
      this.file('settings.json'),
      z.looseObject({ policy: z.looseObject({}).optional() }),
    );
    // Written out, since the default must leave an upgraded installation's desks working.
    const standard = start.kind === 'sandbox' ? openAtAllHours : { tokenPasswordReports: true };
    await writeJson(this.file('settings.json'), { ...given, policy: { ...standard, ...given?.policy } });
    return prepared;
  }
}

function makeSecrets(kind: InstallationRecord['kind']): Secrets {
  const password = () => randomBytes(24).toString('hex');
  const signingKey = () => generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  return secrets.parse({
    payloadKey: randomBytes(32).toString('base64'),
    authorityPassphrase: kind === 'sandbox' ? password() : undefined,
    databasePasswords: Object.fromEntries(databaseOwners.map((owner) => [owner, password()])),
    signingKeys: Object.fromEntries(serviceNames.map((service) => [service, signingKey()])),
  });
}
