import { Command, InvalidArgumentError } from 'commander';
import { dataOption, type PlaceOptions, portOption } from './options';

const repairs = () => import('./repairs');

function moment(text: string): Date {
  if (/^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/.test(text) && Date.parse(text)) return new Date(text);
  throw new InvalidArgumentError('Give a time with its offset, such as 2027-01-31T08:00+08:00.');
}

export function upkeepCommands(): Command[] {
  const command = (name: string, description: string) =>
    new Command(name).description(description).addOption(dataOption());
  return [
    command(
      'doctor',
      'check tools, settings, keys, expiry dates and connections; exit 1 with what to mend',
    ).action(async ({ data }: PlaceOptions) => (await import('./doctor')).doctor(data)),
    command('backup', 'back up an installation on the local PostgreSQL, running or not')
      .argument('<file>', 'a new .tar.gz file')
      .action(async (file: string, options: PlaceOptions) => (await repairs()).makeBackup(file, options)),
    command('restore', 'restore a backup into a new data folder')
      .argument('<file>')
      .addOption(portOption())
      .action(async (file: string, options: PlaceOptions) => (await repairs()).restoreBackup(file, options)),
    command('stuck', 'list stuck requests and parked events').action(async (options: PlaceOptions) =>
      (await repairs()).listStuck(options),
    ),
    command('retry', 'start a request’s workflow again, or offer a parked event again')
      .argument('<id>', 'a request’s reference, or a parked event’s digest')
      .action(async (id: string, options: PlaceOptions) => (await repairs()).retry(id, options)),
    command('dismiss', 'give up on a parked event, which stays on record')
      .argument('<digest>')
      .action(async (digest: string, options: PlaceOptions) =>
        (await repairs()).revisit(digest, 'dismiss', options),
      ),
    command('resend', 'send events again, after the broker has lost them')
      .option('--since <time>', 'only those that were sent from this time on', moment)
      .action(async (options: PlaceOptions & { since?: Date }) => (await repairs()).resend(options)),
  ];
}
