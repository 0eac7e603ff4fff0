import { activities, type NewUser } from '@nross/contracts';
import { readSheetFile, StartupError } from '@nross/machine';
import { actingOfficerRoles, millisecondsInDay, rolesFit, roleTitles, treasuryId } from '@nross/policy';
import { readOfficers, refuseRows } from '@nross/sheets';
import type { DeskOptions, Tokens } from '@nross/token';
import { X509Certificate } from 'node:crypto';
import { readAuthority } from '../plan/plan';
import type { Started } from '../running/start-installation';
import { atFounding, foundOfficer, isFounded, staggered } from './officers';

export type Officers = Awaited<ReturnType<typeof readOfficers>>;

/** An officer's own renewal needs a colleague in every role, so each role needs two holders from the start. */
export async function readFirstOfficers(file: string): Promise<Officers> {
  const officers = await readOfficers(await readSheetFile(file));
  refuseRows(
    officers.flatMap(({ row, values: { roles } }) => {
      const cause =
        rolesFit(roles, treasuryId)?.message ??
        (roles.length > 1 && 'give each of the first officers one role.');
      return cause ? [{ row, column: 'Role', cause }] : [];
    }),
  );
  const short = actingOfficerRoles.find(
    (role) => officers.filter(({ values }) => values.roles.includes(role)).length < 2,
  );
  if (short)
    throw new StartupError(
      `${file} must name at least two of each role but the Auditor, and it is short of a ${roleTitles[short]}.`,
    );
  return officers;
}

export async function requireInserted(officers: Officers, tokens: Tokens): Promise<void> {
  const inserted = new Set((await tokens.list()).map(({ serial }) => serial));
  const cause = 'this token is not inserted, or not initialised ("nross token initialise").';
  refuseRows(
    officers
      .filter(({ values }) => !inserted.has(values.tokenSerial))
      .map(({ row }) => ({ row, column: 'Token Serial', cause })),
  );
}

/** One of the first officers. Her passwords can never be read again, so they are to be shown as soon as she is enrolled. */
export interface Enrolment {
  officer: NewUser;
  tokenSerial: string;
  /** By an earlier run. */
  done: boolean;
  /** Safe to repeat after a failure. */
  enrol(desk: DeskOptions): ReturnType<typeof foundOfficer>;
}

export async function enrolmentsOf(
  started: Started,
  officers: Officers,
  tokens: Tokens,
): Promise<Enrolment[]> {
  const { perform } = started;
  const chain = (await readAuthority(started))[0]?.chain ?? [];
  const daysFor = staggered(
    officers.map(({ values }) => values),
    longestLifetime(started, chain),
  );
  return Promise.all(
    officers.map(async ({ values }) => {
      const { tokenSerial, ...officer } = values;
      const enrol = async (desk: DeskOptions) => {
        const stock = { model: 'First officer’s token', serials: [tokenSerial], cause: atFounding };
        await perform(activities.addTokens, stock);
        return foundOfficer(perform, officer, {
          tokens,
          tokenSerial,
          desk,
          chain,
          validDays: daysFor(values),
        });
      };
      return { officer, tokenSerial, done: await isFounded(perform, officer), enrol };
    }),
  );
}

/** A CA that ends sooner would cut every certificate short on the same day. */
function longestLifetime(started: Started, chain: string[]): number {
  const daysLeft = (pem: string) =>
    Math.ceil((Date.parse(new X509Certificate(pem).validTo) - Date.now()) / millisecondsInDay);
  return Math.min(started.settings.policy.certificateDays, ...chain.map(daysLeft));
}
