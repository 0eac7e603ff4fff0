// `nross-desk`: the two commands of `nross` that a desk needs, and nothing of the server.
import { Command } from 'commander';
import { once } from 'node:events';
import { withWorkstationOptions, type DriverOptions } from '../commands/options';
import { run } from '../commands/run';
import { tokenCommand } from '../commands/token';
import { desk, libraryOfDesk } from './desk';

const program = withWorkstationOptions(new Command('nross-desk'), { required: false })
  .description(
    'the token software of an NRoSS desk; without --gateway, it asks for its settings and keeps them',
  )
  .option('--no-browser', 'do not open the desk’s page')
  .version(process.env.DESK_VERSION ?? 'unknown')
  .enablePositionalOptions()
  .action(desk);

program.addCommand(
  tokenCommand().hook('preAction', async (_, command) => {
    const { pkcs11, tokens } = command.opts<DriverOptions>();
    if (!pkcs11 && !tokens) command.setOptionValue('pkcs11', await libraryOfDesk());
  }),
);

/** The window of a program that was double-clicked closes with it. */
async function keepWindowOpen(): Promise<void> {
  if (process.platform !== 'win32' || process.argv.length > 2 || !process.stdin.isTTY) return;
  console.error('Press Enter to close this window.');
  await once(process.stdin, 'data');
}

// A single executable's script is CommonJS, which has no top-level await.
void run(program, keepWindowOpen);
