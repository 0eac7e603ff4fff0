#!/usr/bin/env node
import { Command } from 'commander';
import { auditCommand } from './commands/audit';
import { caCommand } from './commands/ca';
import { deploymentCommands } from './commands/deploy';
import { importCommand } from './commands/import';
import type { InitOptions } from './commands/init';
import {
  dataOption,
  portOption,
  withAuthorityKeyOptions,
  withDriverOptions,
  withWorkstationOptions,
  type PlaceOptions,
} from './commands/options';
import { passwordCommand } from './commands/password';
import { recoverCommand } from './commands/recover';
import { run } from './commands/run';
import { tokenCommand } from './commands/token';
import { upkeepCommands } from './commands/upkeep';
import type { WorkstationOptions } from './commands/workstation';

// What a command needs is loaded on demand, so that the small ones start at once.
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
withDriverOptions(withAuthorityKeyOptions(program.command('init')))
  .description('prepare a real installation: its CA and its first officers, with no sample data')
  .addOption(dataOption())
  .addOption(portOption())
  .option('--root <dir>', 'make an offline root CA in this folder')
  .option('--external-root', 'have an existing root sign the issuing CA, through a request')
  .option('--officers <file>', 'the first officers, with their tokens’ serials')
  .option('--organization <name>', 'the name in the CA’s certificates', 'Bureau of the Treasury')
  .action(async (options: InitOptions) => (await import('./commands/init')).init(options));
withWorkstationOptions(program.command('workstation'), { required: true })
  .description('run the token software of a desk')
  .action(async (options: WorkstationOptions) =>
    (await import('./commands/workstation')).workstation(options),
  );
for (const command of [passwordCommand, importCommand, tokenCommand, caCommand, auditCommand, recoverCommand])
  program.addCommand(command());
for (const command of [...deploymentCommands(), ...upkeepCommands()]) program.addCommand(command);

await run(program);
