import { Command } from 'commander';
import { dataOption, withDriverOptions } from './options';
import type { CustodianOptions, OfficerOptions } from './recovery';

const recovery = () => import('./recovery');

export function recoverCommand(): Command {
  const recover = new Command('recover').description(
    'the custodians’ way back in, when BTr’s officers are shut out',
  );
  const byCustodians = (command: Command) =>
    command
      .addOption(dataOption())
      .option('--root <dir>', 'the root CA’s folder, if its custodian is the second (NROSS_ROOT_SECRET)');

  withDriverOptions(byCustodians(recover.command('officer <username>', { isDefault: true })))
    .description(
      'restore one officer’s access; needs NROSS_CA_SECRET and NROSS_RECOVERY_SECRET (the default)',
    )
    .option('--token <serial>', 'revoke her certificate, and put a new one on this token')
    .option('--password', 'give her a new application password even if hers is not locked')
    .option(
      '--workstation <address>',
      'add an address or a range to BTr’s workstations; repeat it for more',
      (address: string, earlier: string[]) => [...earlier, address],
      [],
    )
    .action(async (username: string, options: OfficerOptions) =>
      (await recovery()).restoreOfficer(username, options),
    );

  byCustodians(recover.command('custodian <name>'))
    .description('set the second custodian’s secret to NROSS_NEW_RECOVERY_SECRET')
    .action(async (name: string, options: CustodianOptions) =>
      (await recovery()).setCustodian(name, options),
    );

  recover
    .command('unseal <text>')
    .description('as one custodian, read the password that was sealed for you')
    .action(async (text: string) => (await recovery()).unseal(text));
  return recover;
}
