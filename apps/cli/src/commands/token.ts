import { readNamedFile, StartupError } from '@nross/machine';
import type { KeyKind } from '@nross/pki';
import { fullName } from '@nross/policy';
import type { Tokens } from '@nross/token';
import { Command } from 'commander';
import { writeFile } from 'node:fs/promises';
import { keyOption, openTokens, withDriverOptions, withPasswordOptions, type DriverOptions } from './options';
import { readSecrets } from './terminal';

/** A hardware token lets its keys be changed only by its administrator. */
async function deskFor(tokens: Tokens) {
  return tokens.driver.hardware
    ? { adminPassword: (await readSecrets('Present administrator password'))[0] }
    : {};
}

/** Labelling a token for a new holder wipes it. */
async function requireFree(tokens: Tokens, serial: string, username: string): Promise<void> {
  if (!/^[\w.@-]+$/.test(username)) throw new StartupError('Give --for a username, such as bpqdnrp01.');
  const holder = (await tokens.list()).find((one) => one.serial === serial)?.holder;
  if (holder && holder.username !== username)
    throw new StartupError(
      `This token holds the key of ${fullName(holder)} (${holder.username}). To destroy it, use "initialise --wipe".`,
    );
}

async function readChange(): Promise<[current: string, next: string]> {
  const [current, next] = await readSecrets('Current password', 'New password');
  if (process.stdin.isTTY && (await readSecrets('New password again'))[0] !== next)
    throw new StartupError('The two entries differ.');
  return [current, next];
}

export function tokenCommand(): Command {
  const token = new Command('token').description(
    'work with e-tokens; passwords are asked for, or read from standard input',
  );
  const command = (usage: string, description: string) =>
    withPasswordOptions(withDriverOptions(token.command(usage).description(description)));

  command('list', 'list the tokens that are inserted').action(async (options: DriverOptions) => {
    const inserted = await (await openTokens(options)).list();
    if (inserted.length === 0) console.log('No token is inserted.');
    for (const { serial, label, holder, certificateExpiresAt, locked, adminLocked, damaged } of inserted) {
      const shared = label && inserted.some((other) => other.serial !== serial && other.label === label);
      const content = holder
        ? `${fullName(holder)} (${holder.username}), until ${String(certificateExpiresAt?.toISOString())}`
        : 'no certificate';
      console.log(
        [
          `${serial}  ${damaged ? 'unreadable' : content}`,
          locked && 'locked',
          adminLocked && 'administrator locked',
          shared && `shares its label “${label}”, which confuses browsers`,
        ]
          .filter(Boolean)
          .join(', '),
      );
    }
  });

  command('initialise [serial]', 'prepare a new token, or wipe a used one')
    .option('--wipe', 'go on even if the token holds a certificate')
    .action(async (serial: string | undefined, options: DriverOptions & { wipe?: boolean }) => {
      const tokens = await openTokens(options);
      const holder = (await tokens.list()).find((one) => one.serial === serial)?.holder;
      if (holder && !options.wipe)
        throw new StartupError(`This token holds the key of ${fullName(holder)}. To destroy it, add --wipe.`);
      const [password] = tokens.driver.hardware
        ? await readSecrets(
            'Administrator password (the present one, or for a new token one that you choose)',
          )
        : [''];
      console.log(await tokens.driver.initialise(serial, password));
    });

  command(
    'request <serial>',
    'make a key on the token, and print its signing request; a second call prints the same one',
  )
    .addOption(keyOption('p-256').default('p-256', 'p-256, or RSA on a token that lacks it'))
    .option('--for <username>', 'whom it is for, to put in the label of a token that has no certificate')
    .action(
      async (serial: string, options: DriverOptions & { key: KeyKind; for?: string }, self: Command) => {
        const tokens = await openTokens(options);
        const username = options.for?.toLowerCase();
        if (username !== undefined) await requireFree(tokens, serial, username);
        const keyKind = self.getOptionValueSource('key') === 'default' ? undefined : options.key;
        const desk = { ...(await deskFor(tokens)), keyKind, username };
        process.stdout.write(await tokens.requestCertificate(serial, desk));
      },
    );

  command(
    'install <serial> <file>',
    'install a certificate and its chain, remove the old key, and print the new passwords',
  ).action(async (serial: string, file: string, options: DriverOptions) => {
    const tokens = await openTokens(options);
    const certificates = (await import('@nross/pki')).readCertificates(await readNamedFile(file));
    const [own, chain] = [certificates.find(({ ca }) => !ca), certificates.filter(({ ca }) => ca)];
    if (!own) throw new StartupError(`${file} holds no user’s certificate.`);
    const { tokenPassword, adminPassword } = await tokens.install(
      serial,
      { certificate: String(own), chain: chain.map(String) },
      await deskFor(tokens),
    );
    console.log(`E-token password: ${tokenPassword}\nParticipant Admin password: ${adminPassword}`);
  });

  command('change-password <serial>', 'change the e-token password').action(
    async (serial: string, options: DriverOptions) => {
      const tokens = await openTokens(options);
      await tokens.changePassword(serial, ...(await readChange()));
      console.log('The e-token password is changed.');
    },
  );

  command('change-admin-password <serial>', 'change the token’s Participant Admin password').action(
    async (serial: string, options: DriverOptions) => {
      const tokens = await openTokens(options);
      await tokens.changeAdminPassword(serial, ...(await readChange()));
      console.log('The Participant Admin password is changed.');
    },
  );

  command('reset <serial>', 'as Participant Admin, reset the e-token password (B.3.2.2.2)').action(
    async (serial: string, options: DriverOptions) => {
      const tokens = await openTokens(options);
      console.log(
        `E-token password: ${await tokens.resetPassword(serial, ...(await readSecrets('Participant Admin password')))}`,
      );
    },
  );

  command('sign <serial> <file>', 'make a detached CMS signature (B.4.2)')
    .option('--out <file>', 'where to write it, as DER (default: FILE.p7s)')
    .action(async (serial: string, file: string, options: DriverOptions & { out?: string }) => {
      const [tokens, message] = [await openTokens(options), await readNamedFile(file)];
      const { out = `${file}.p7s` } = options;
      await writeFile(out, await tokens.sign(serial, ...(await readSecrets('E-token password')), message));
      console.log(`The signature is in ${out}`);
    });
  return token;
}
