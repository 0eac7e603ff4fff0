import { type Enrolment, type Officers, requireInserted } from '@nross/installation/start';
import { StartupError } from '@nross/machine';
import { fullName } from '@nross/policy';
import { TokenError, type Tokens } from '@nross/token';
import { explain } from './failures';
import { askWithoutEcho, readSecrets } from './terminal';

type Enrolled = Awaited<ReturnType<Enrolment['enrol']>>;
/** Gives nothing if the officer is left for another run. */
type Attend = (enrolment: Enrolment, place: number) => Promise<Enrolled>;

/** Says what enrolling the first officers needs, and checks what it can, before any server has started. */
export async function openOfficersDesk(officers: Officers, tokens: Tokens) {
  const attend = await attendant(officers, tokens);
  return {
    async enrol(enrolments: Enrolment[]): Promise<void> {
      const left: string[] = [];
      for (const [place, enrolment] of enrolments.entries()) {
        const { officer, tokenSerial, done } = enrolment;
        const enrolled = done ? undefined : await attend(enrolment, place);
        if (done || enrolled)
          console.log(`\n${fullName(officer)}, token ${tokenSerial}\n${linesOf(enrolled)}`);
        else left.push(`${tokenSerial} (${fullName(officer)})`);
      }
      if (left.length > 0)
        throw new StartupError(
          `\nThe installation is not ready: these tokens were not inserted: ${left.join(', ')}. Run this command again with the next of them.`,
        );
    },
  };
}

const linesOf = (enrolled: Enrolled) =>
  enrolled
    ? `  Username: ${enrolled.holder.username}\n  Application password: ${enrolled.password}\n  E-token password: ${enrolled.tokenPassword}\n  Administrator password: ${enrolled.adminPassword}`
    : '  Enrolled by an earlier run.';

async function attendant(officers: Officers, tokens: Tokens): Promise<Attend> {
  if (!tokens.driver.hardware) {
    await requireInserted(officers, tokens);
    return (enrolment) => enrolment.enrol({});
  }
  const inserted = new Set((await tokens.list()).map(({ serial }) => serial));
  const serials = officers.map(({ values }) => values.tokenSerial);
  if (!process.stdin.isTTY && !serials.some((serial) => inserted.has(serial)))
    await requireInserted(officers, tokens);
  const passwords = process.stdin.isTTY ? undefined : await pipedPasswords(officers.length);

  console.log(
    'You need these tokens, one at a time, each initialised ("nross token initialise") and with its administrator password:',
  );
  for (const { values } of officers) console.log(`  ${values.tokenSerial} for ${fullName(values)}`);
  if (!passwords) return atTerminal;
  return async (enrolment, place) =>
    inserted.has(enrolment.tokenSerial)
      ? enrolment.enrol({ adminPassword: passwords[place] ?? passwords[0] })
      : undefined;
}

async function pipedPasswords(count: number): Promise<string[]> {
  const passwords = (await readSecrets('Present administrator password'))[0].split('\n');
  if (passwords.length === count || (passwords.length === 1 && passwords[0])) return passwords;
  throw new StartupError(
    `Standard input must hold the tokens’ administrator passwords: one line for all, or ${count} lines in the order of the file.`,
  );
}

/** A wrong password or a token that is pulled out costs one more question, and not a new start of the servers. */
async function atTerminal(enrolment: Enrolment): Promise<Enrolled> {
  const { officer, tokenSerial } = enrolment;
  for (;;) {
    const prompt = `\nInsert token ${tokenSerial} for ${fullName(officer)}, and give its administrator password (or just Enter, to stop)`;
    const adminPassword = await askWithoutEcho(prompt, { exits: false });
    if (!adminPassword) throw new StartupError('Stopped. Run this command again to enrol the others.');
    try {
      return await enrolment.enrol({ adminPassword });
    } catch (error) {
      if (!(error instanceof TokenError)) throw error;
      console.error(explain(error));
    }
  }
}
