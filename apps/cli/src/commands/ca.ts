import type { AuthorityKeyOptions } from '@nross/installation/ceremonies';
import { readNamedFile } from '@nross/machine';
import { Command } from 'commander';
import { join } from 'node:path';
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
      const here = await ceremonies(options.data);
      const { validTo } = await here.rollOver(options, options.root);
      console.log(`The new issuing CA is valid until ${validTo}. ${restart}\n${await here.describeRoot()}`);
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

  ca.command('permit [hosts...]')
    .description(
      'on the offline machine: make our own root good for more of the gateway’s names and addresses',
    )
    .requiredOption('--root <dir>', 'the root CA’s folder')
    .option('--remove <hosts...>', 'those that it is to be good for no longer')
    .action(async (hosts: string[], { root, remove }: { root: string; remove?: string[] }) => {
      console.log(await (await import('@nross/installation/ceremonies')).permitOffline(root, hosts, remove));
      console.log(
        `Give ${join(root, 'root.crt')} to "nross ca install", and copy it to the folder’s copies.`,
      );
    });

  ca.command('show')
    .description('print the root’s fingerprint, and the hosts that it is good for')
    .addOption(dataOption())
    .action(async ({ data }: { data: string }) => console.log(await (await ceremonies(data)).describeRoot()));

  ca.command('install <files...>')
    .description(
      'install the new issuing CA’s certificate, with those above it, or our root’s after "permit"',
    )
    .addOption(dataOption())
    .action(async (files: string[], { data }: { data: string }) => {
      const [here, contents] = [await ceremonies(data), await Promise.all(files.map(readNamedFile))];
      console.log(
        (await here.replaceRoot(contents))
          ? 'The root’s new certificate is served from the next start on. A desk needs it to open a new host.'
          : `The issuing CA is valid until ${(await here.install(contents)).validTo}. ${restart}`,
      );
      console.log(await here.describeRoot());
    });
  return ca;
}
