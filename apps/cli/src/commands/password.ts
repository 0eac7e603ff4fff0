import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { brokenPasswordRules, type PasswordOwner } from '@nross/policy';
import { Command } from 'commander';

export function passwordCommand(): Command {
  const password = new Command('password').description('work with the password rules (B.3.4)');
  password
    .command('check')
    .description('check a password from standard input; exit 1 with each clause that it breaks')
    .requiredOption('--username <username>', "the owner's username")
    .requiredOption('--given-name <name>', "the owner's given name")
    .option('--middle-name <name>', "the owner's middle name")
    .requiredOption('--family-name <name>', "the owner's family name")
    .action(async (owner: PasswordOwner) => {
      const candidate = process.stdin.isTTY ? await askWithoutEcho() : decode(await buffer(process.stdin));
      const broken = brokenPasswordRules(candidate, owner);
      for (const { clause, requirement } of broken) console.log(`${clause} ${requirement}`);
      if (broken.length > 0) process.exitCode = 1;
      else console.log('The password meets the rules. Its history is checked when it is set.');
    });
  return password;
}

/** Windows tools write UTF-16 or Latin-1, and add a byte-order mark and a line ending that nobody typed. */
function decode(input: Buffer): string {
  const utf16 = input[0] === 0xff && input[1] === 0xfe;
  const text = input.toString(utf16 ? 'utf16le' : isUtf8(input) ? 'utf8' : 'latin1');
  return text.replace(/^\uFEFF/, '').replace(/\r?\n$/, '');
}

function askWithoutEcho(): Promise<string> {
  // With no output stream, readline edits the line in raw mode and shows nothing.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write('Password: ');
  return new Promise((resolve) => {
    let typed = '';
    terminal.once('line', (line) => {
      typed = line;
      terminal.close();
    });
    terminal.once('SIGINT', () => {
      terminal.close();
      process.exit(130);
    });
    terminal.once('close', () => {
      process.stderr.write('\n');
      resolve(typed);
    });
  });
}
