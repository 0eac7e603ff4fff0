import type { KeyKind } from '@nross/pki';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { resolve } from 'node:path';
import { defaultDataFolder } from '../stack/folders';
import { StartupError } from '../stack/startup-error';

export interface PlaceOptions {
  data: string;
  port?: number | undefined;
}

export const dataOption = () =>
  new Option('--data <dir>', 'the data folder').default(defaultDataFolder()).argParser((dir) => resolve(dir));

export const portOption = (description = 'the first of 20 ports (default: the folder’s last, or 7400)') =>
  new Option('--port <n>', description).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1024 && Number(text) <= 65_500) return Number(text);
    throw new InvalidArgumentError('Give a number from 1024 to 65500.');
  });

export const keyOption = (standard: KeyKind) =>
  new Option('--key <kind>', 'the kind of key').choices(['p-256', 'rsa-2048', 'rsa-3072']).default(standard);

export interface DriverOptions {
  pkcs11?: string;
  tokens?: string;
}

export function withDriverOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--pkcs11 <library>', 'the vendor’s PKCS#11 library, for hardware tokens').env(
        'NROSS_PKCS11',
      ),
    )
    .option('--tokens <dir>', 'a folder of software tokens, for training and tests');
}

export async function openTokens({ pkcs11, tokens }: DriverOptions) {
  const { Pkcs11Tokens, SoftwareTokens, Tokens } = await import('@nross/token');
  if (tokens) return new Tokens(new SoftwareTokens(tokens));
  if (pkcs11) return new Tokens(new Pkcs11Tokens(pkcs11));
  throw new StartupError('Say where the tokens are, with --pkcs11 LIBRARY or --tokens DIR.');
}

export interface AuthorityKeyOptions {
  key: KeyKind;
  hsmLibrary?: string;
  hsmToken?: string;
}

export function withAuthorityKeyOptions(command: Command): Command {
  return command
    .addOption(keyOption('rsa-3072'))
    .option('--hsm-library <library>', 'keep the issuing CA’s key in an HSM, through this PKCS#11 library')
    .option('--hsm-token <serial>', 'the serial of the HSM’s token');
}
