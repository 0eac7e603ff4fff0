import { StartupError } from '@nross/machine';
import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';

/** Windows tools write UTF-16 or Latin-1, and add a byte-order mark that nobody typed. */
export function decodeText(input: Buffer): string {
  const start = input.toString('hex', 0, 2);
  if (start === 'fffe' || start === 'feff')
    return new TextDecoder(start === 'fffe' ? 'utf-16le' : 'utf-16be').decode(input);
  return input.toString(isUtf8(input) ? 'utf8' : 'latin1').replace(/^\uFEFF/, '');
}

/** Asks for each secret at a terminal, without echo. From a pipe they come one on each line, and the last takes the rest. */
export async function readSecrets<const T extends string[]>(
  ...prompts: T
): Promise<{ [I in keyof T]: string }> {
  const secrets: string[] = [];
  if (process.stdin.isTTY) {
    for (const prompt of prompts) secrets.push(await askWithoutEcho(prompt));
  } else {
    const lines = decodeText(await buffer(process.stdin))
      .replace(/\r?\n$/, '')
      .split(/\r?\n/);
    if (lines.length < prompts.length)
      throw new StartupError(`Standard input must hold, one on each line: ${prompts.join('; ')}.`);
    secrets.push(...lines.splice(0, prompts.length - 1), lines.join('\n'));
  }
  return secrets as { [I in keyof T]: string };
}

/** Ctrl-C ends the program, unless servers are running that must be stopped first: then it is an empty answer. */
export function askWithoutEcho(prompt: string, { exits = true } = {}): Promise<string> {
  // With no output stream, readline edits the line in raw mode and shows nothing.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(`${prompt}: `);
  return new Promise((resolve) => {
    let typed = '';
    terminal.once('line', (line) => {
      typed = line;
      terminal.close();
    });
    terminal.once('SIGINT', () => {
      terminal.close();
      if (exits) process.exit(130);
    });
    terminal.once('close', () => {
      process.stderr.write('\n');
      resolve(typed);
    });
  });
}
