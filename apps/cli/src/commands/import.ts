import { readSheetFile } from '@nross/machine';
import type { TemplateName } from '@nross/sheets';
import { Argument, Command } from 'commander';
import { writeFile } from 'node:fs/promises';
import type { MoveOptions } from './move-in';
import { dataOption, portOption } from './options';

/** Prints indented JSON in pieces, so that a long list is never in memory as one text. It must not be empty. */
async function printList(items: object[]): Promise<void> {
  const piece = 500;
  for (let at = 0; at < items.length; at += piece) {
    const lines = JSON.stringify(items.slice(at, at + piece), null, 2).slice('[\n'.length, -'\n]'.length);
    await new Promise((written) => process.stdout.write(`${at === 0 ? '[' : ','}\n${lines}`, written));
  }
  console.log('\n]');
}

export function importCommand(): Command {
  const command = new Command('import').description('work with CSV and xlsx files');
  command
    .command('check <file>')
    .description(
      'print an enrolment file’s users as JSON; exit 1 with the row, column and cause of every fault',
    )
    .action(async (file: string) => {
      const entries = await (await import('@nross/sheets')).readEnrolment(await readSheetFile(file));
      await printList(entries.map(({ values }) => values));
    });

  command
    .command('template')
    .description('write an empty file with the right headings')
    .addArgument(
      new Argument('<name>').choices([
        'enrolment',
        'tokens',
        'officers',
        'legacy-participants',
        'legacy-users',
      ]),
    )
    .argument('<file>', 'ends in .xlsx or .csv')
    .action(async (name: TemplateName, file: string) => {
      const { base64 } = await (
        await import('@nross/sheets')
      ).writeTemplate(name, /\.xlsx$/i.test(file) ? 'xlsx' : 'csv');
      await writeFile(file, Buffer.from(base64, 'base64'), { flag: 'wx' });
    });

  command
    .command('legacy')
    .description(
      'move in from the system in use today, while the installation is stopped; a dry run unless --passwords is given',
    )
    .addOption(dataOption())
    .addOption(portOption())
    .option('--participants <file>', 'the participants')
    .requiredOption('--users <file>', 'the users, with their usernames, tokens and certificate files')
    .option('--ca <file>', 'the certificates of the CAs that issued the users’ certificates')
    .option(
      '--passwords <file>',
      'carry the move out, and write the users’ initial application passwords to this new CSV file',
    )
    .action(async (options: MoveOptions) => (await import('./move-in')).moveIn(options));
  return command;
}
