import type { Command } from 'commander';
import { explain } from './failures';

/** `beforeExit` may keep a failure on the screen. */
export async function run(program: Command, beforeExit = () => Promise.resolve()): Promise<void> {
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    await program.parseAsync();
  } catch (error) {
    // A long list of faults must reach a pipe in full before the process ends.
    process.stderr.write(`${explain(error)}\n`, () => void beforeExit().then(() => process.exit(1)));
  }
}
