import type { AuthorityKeyOptions } from '@nross/installation/ceremonies';
import { readNamedFile } from '@nross/machine';
import { Command } from 'commander';
import { dataOption, withAuthorityKeyOptions } from './options';

const ceremonies = async (data: string) =>
  new (await import('@nross/installation/ceremonies')).Ceremonies(data);
const restart = 'It issues from the next start on. Earlier CAs keep answering for their certificates.';

export function caCommand(): Command {
  const ca = new Command('ca').description('the certificate authority’s key ceremonies');

  withAuthorityKeyOptions(
    ca.command('rollover').description('make a new issuing CA, and have our own root sign it'),
  )
    .addOption(dataOption())
    .option('--root <dir>', 'the root CA’s folder (default for a sandbox: its own)')
    .action(async (options: AuthorityKeyOptions & { data: string; root?: string }) => {
      const { validTo } = await (await ceremonies(options.data)).rollOver(options, options.root);
      console.log(`The new issuing CA is valid until ${validTo}. ${restart}`);
    });

  withAuthorityKeyOptions(
    ca.command('request').description('make a new issuing CA’s key, and a request for a root to sign'),
  )
    .addOption(dataOption())
    .action(async (options: AuthorityKeyOptions & { data: string }) => {
      const { requestFile } = await (await ceremonies(options.data)).request(options);
      console.log(`Have the root sign ${requestFile}, then run "nross ca install".`);
    });

  ca.command('sign <request>')
    .description(
      'on the offline machine: sign an issuing CA’s request with our own root, and print the chain',
    )
    .requiredOption('--root <dir>', 'the root CA’s folder')
    .action(async (file: string, { root }: { root: string }) => {
      process.stdout.write(
        await (await import('@nross/installation/ceremonies')).signOffline(root, await readNamedFile(file)),
      );
    });

  ca.command('install <files...>')
    .description('install the new issuing CA’s certificate, with those above it')
    .addOption(dataOption())
    .action(async (files: string[], { data }: { data: string }) => {
      const { validTo } = await (await ceremonies(data)).install(await Promise.all(files.map(readNamedFile)));
      console.log(`The issuing CA is valid until ${validTo}. ${restart}`);
    });
  return ca;
}
