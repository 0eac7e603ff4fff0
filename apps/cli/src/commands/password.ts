import { brokenPasswordRules, type PasswordOwner } from '@nross/policy';
import { Command } from 'commander';
import { readSecrets } from './terminal';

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
      const [candidate] = await readSecrets('Password');
      const broken = brokenPasswordRules(candidate, owner);
      for (const { clause, requirement } of broken) console.log(`${clause} ${requirement}`);
      if (broken.length > 0) process.exitCode = 1;
      else console.log('The password meets the rules. Its history is checked when it is set.');
    });
  return password;
}
