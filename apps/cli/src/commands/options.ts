import { defaultDataFolder, StartupError } from '@nross/machine';
import type { KeyKind } from '@nross/pki';
import type { TokenOptions } from '@nross/token';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { resolve } from 'node:path';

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

export type PasswordOptions = Omit<TokenOptions, 'now'>;

/** These stand above what a workstation learns from the gateway, and are all that `nross token` knows. */
export function withPasswordOptions(command: Command): Command {
  const count = (text: string) => {
    if (/^[1-9]\d{0,4}$/.test(text)) return Number(text);
    throw new InvalidArgumentError('Give a whole number from 1 to 99999.');
  };
  return command
    .option('--password-days <n>', 'how long an e-token password lasts (default: 30)', count)
    .option('--password-history <n>', 'how many are remembered (default: 12)', count)
    .option('--allow-repeated-letters', 'allow the same letter twice in a row');
}

export async function openTokens({ pkcs11, tokens, ...passwords }: DriverOptions & PasswordOptions) {
  const { Pkcs11Tokens, SoftwareTokens, Tokens } = await import('@nross/token');
  if (tokens) return new Tokens(new SoftwareTokens(tokens), passwords);
  if (pkcs11) return new Tokens(new Pkcs11Tokens(pkcs11), passwords);
  throw new StartupError('Say where the tokens are, with --pkcs11 LIBRARY or --tokens DIR.');
}

/** `required`: whether the gateway and its root must be given. The desk program can ask for them. */
export function withWorkstationOptions(command: Command, { required }: { required: boolean }): Command {
  const option = (flags: string, description: string) =>
    new Option(flags, description).makeOptionMandatory(required);
  return withPasswordOptions(withDriverOptions(command))
    .addOption(option('--gateway <url>', 'the gateway’s address'))
    .addOption(option('--ca <file>', 'the root certificate that the gateway’s leads to'))
    .addOption(portOption('the port, on 127.0.0.1 (default: 7400)'))
    .option('--sign-for <origin...>', 'the sites whose pages may ask the user for a signature');
}

export function withAuthorityKeyOptions(command: Command): Command {
  return command
    .addOption(keyOption('rsa-3072'))
    .option('--hsm-library <library>', 'keep the issuing CA’s key in an HSM, through this PKCS#11 library')
    .option('--hsm-token <serial>', 'the serial of the HSM’s token');
}
