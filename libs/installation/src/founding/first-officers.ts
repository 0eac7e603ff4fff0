import { activities } from '@nross/contracts';
import { readSheetFile, StartupError } from '@nross/machine';
import { actingOfficerRoles, millisecondsInDay, rolesFit, roleTitles, treasuryId } from '@nross/policy';
import { readOfficers, refuseRows } from '@nross/sheets';
import type { DeskOptions, Tokens } from '@nross/token';
import { X509Certificate } from 'node:crypto';
import { readAuthority } from '../plan/plan';
import type { Started } from '../running/start-installation';
import { atFounding, foundOfficer, staggered } from './officers';

type Officers = Awaited<ReturnType<typeof readOfficers>>;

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

/** Yields each officer as soon as they are enrolled, since their passwords can never be read again. */
export async function* enrolFirstOfficers(
  started: Started,
  officers: Officers,
  tokens: Tokens,
  desk: DeskOptions,
) {
  const { perform } = started;
  const daysFor = staggered(
    officers.map(({ values }) => values),
    await longestLifetime(started),
  );
  for (const { values } of officers) {
    const { tokenSerial, ...officer } = values;
    await perform(activities.addTokens, {
      model: 'First officer’s token',
      serials: [tokenSerial],
      cause: atFounding,
    });
    const token = { tokens, tokenSerial, desk, validDays: daysFor(values) };
    yield { officer, tokenSerial, enrolled: await foundOfficer(perform, officer, token) };
  }
}

/** A CA that ends sooner would cut every certificate short on the same day. */
async function longestLifetime(started: Started): Promise<number> {
  const [current] = await readAuthority(started);
  const daysLeft = (pem: string) =>
    Math.ceil((Date.parse(new X509Certificate(pem).validTo) - Date.now()) / millisecondsInDay);
  return Math.min(started.settings.policy.certificateDays, ...(current?.chain.map(daysLeft) ?? []));
}
