#!/usr/bin/env node
import { Command, InvalidArgumentError, Option } from 'commander';
import { resolve } from 'node:path';
import { passwordCommand } from './commands/password';
import { defaultDataFolder } from './stack/folders';
import { StartupError } from './stack/startup-error';

const dataOption = () =>
  new Option('--data <dir>', 'the data folder').default(defaultDataFolder()).argParser((dir) => resolve(dir));

const portOption = () =>
  new Option('--port <n>', 'the first of 20 ports (default: the folder’s last, or 7400)').argParser(
    (text) => {
      if (/^\d+$/.test(text) && Number(text) >= 1024 && Number(text) <= 65_500) return Number(text);
      throw new InvalidArgumentError('Give a number from 1024 to 65500.');
    },
  );

export interface PlaceOptions {
  data: string;
  port?: number | undefined;
}

// The commands that run servers are loaded on demand, so that the others start at once.
const program = new Command('nross').description('Access rights, e-tokens and certificates for NRoSS');
program
  .command('up')
  .description('run every service in the foreground; a new data folder becomes a sandbox')
  .addOption(dataOption())
  .addOption(portOption())
  .action(async (options: PlaceOptions) => (await import('./commands/up')).up(options));
program
  .command('demo')
  .description('walk one user from enrolment to revocation, starting the sandbox if it is not up')
  .addOption(dataOption())
  .addOption(portOption())
  .action(async (options: PlaceOptions) => (await import('./commands/demo')).demo(options));
program.addCommand(passwordCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof StartupError ? error.message : error);
  process.exit(1);
}
