import { DataFolder, secretIfSet } from '@nross/installation';
import {
  appointCustodian,
  type CustodianSecrets,
  openSealed,
  recoverOfficer,
} from '@nross/installation/recovery';
import { StartupError } from '@nross/machine';
import { openTokens, type DriverOptions } from './options';
import { readSecrets } from './terminal';

export interface CustodianOptions {
  data: string;
  root?: string;
}

export interface OfficerOptions extends CustodianOptions, DriverOptions {
  token?: string;
  password?: boolean;
  workstation: string[];
}

/** At a terminal each custodian types their own, so that neither sees the other's. */
async function secretOf(variable: string, prompt: string): Promise<string | undefined> {
  const secret = secretIfSet(variable) ?? (process.stdin.isTTY ? (await readSecrets(prompt))[0] : '');
  return secret === '' ? undefined : secret;
}

async function custodianSecrets({ data, root }: CustodianOptions, hint = ''): Promise<CustodianSecrets> {
  const sandbox = (await new DataFolder(data).requireRecord()).kind === 'sandbox';
  return {
    root,
    authority: sandbox ? undefined : await secretOf('NROSS_CA_SECRET', 'First custodian, the CA’s secret'),
    second: await (root
      ? secretOf('NROSS_ROOT_SECRET', 'Second custodian, the root’s passphrase')
      : secretOf('NROSS_RECOVERY_SECRET', `Second custodian, the recovery secret${hint}`)),
  };
}

async function tokenOrder(tokenSerial: string, options: DriverOptions) {
  const tokens = await openTokens(options);
  const [adminPassword] = tokens.driver.hardware
    ? await readSecrets('Present administrator password of the token')
    : [];
  return { tokens, tokenSerial, desk: { adminPassword } };
}

export async function restoreOfficer(username: string, options: OfficerOptions): Promise<void> {
  const secrets = await custodianSecrets(options);
  const token = options.token ? await tokenOrder(options.token, options) : undefined;
  const wanted = { username, token, password: options.password ?? false, workstations: options.workstation };
  const { name, deeds, forFirst, forSecond } = await recoverOfficer(options.data, wanted, secrets);
  console.log(`The access of ${name} is restored: ${deeds.join('; ')}. Every officer is told.`);
  if (forFirst ?? forSecond)
    console.log(
      'A custodian reads her new password alone, with "nross recover unseal TEXT" and their own secret.',
    );
  if (forFirst) console.log(`For the first custodian: ${forFirst}`);
  if (forSecond) console.log(`For the second custodian: ${forSecond}`);
}

export async function setCustodian(name: string, options: CustodianOptions): Promise<void> {
  const secrets = await custodianSecrets(options, ' now in force (or just Enter)');
  const variable = 'NROSS_NEW_RECOVERY_SECRET';
  const secret = await secretOf(variable, `${name}, your new recovery secret`);
  if (!secret) throw new StartupError(`Set ${variable} to the secret that ${name} has chosen.`);
  if (secret !== (await secretOf(variable, 'The same again')))
    throw new StartupError('The two entries differ.');
  const { vouched, inForceAt } = await appointCustodian(options.data, name, secret, secrets);
  console.log(
    vouched
      ? `The recovery secret of ${name} is in force. Every officer is told.`
      : `Every officer is told, and any acting officer can stop it. It is in force once two of them confirm it in the console, or else at ${inForceAt}.`,
  );
}

export async function unseal(text: string): Promise<void> {
  console.log(await openSealed((await readSecrets('Your secret'))[0], text));
}
