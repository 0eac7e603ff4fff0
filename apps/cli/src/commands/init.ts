import { activities } from '@nross/contracts';
import { actingOfficerRoles, fullName, rolesFit, roleTitles, treasuryId } from '@nross/policy';
import { readOfficers, refuseRows } from '@nross/sheets';
import type { Tokens } from '@nross/token';
import { resolve, sep } from 'node:path';
import { Ceremonies } from '../../../../libs/installation/src/authority/ceremonies';
import { authoritySecret, DataFolder } from '../../../../libs/installation/src/folder/data-folder';
import { atFounding, foundOfficer, foundTreasury } from '../../../../libs/installation/src/founding/officers';
import { defaultPort } from '../../../../libs/installation/src/folder/ports';
import type { Perform } from '../../../../libs/installation/src/running/all-parts';
import {
  chooseTransport,
  startInstallation,
} from '../../../../libs/installation/src/running/start-installation';
import { lockDataFolder, StartupError } from '@nross/local-servers';
import { readSheetFile } from './import';
import { interruption } from './interruption';
import { openTokens, type AuthorityKeyOptions, type DriverOptions, type PlaceOptions } from './options';
import { readSecrets } from './terminal';

export interface InitOptions extends PlaceOptions, DriverOptions, AuthorityKeyOptions {
  organization: string;
  officers?: string;
  root?: string;
  externalRoot?: boolean;
}

type Officers = Awaited<ReturnType<typeof readOfficers>>;

/** Prepares a real installation in two stages, its CA and then its first officers. Running it again takes up where it stopped. */
export async function init(options: InitOptions): Promise<void> {
  const { data, port, root, officers: file } = options;
  const officers = file ? await readFirstOfficers(file) : undefined;
  if (!(await prepareAuthority(options))) return;
  if (root) console.log(`The root CA is in ${root}. Copy that folder twice, and take it offline.`);
  if (!officers) {
    console.log(
      'The CA is ready. Now run this command again with --officers FILE and their tokens. "nross import template officers officers.xlsx" makes the file.',
    );
    return;
  }

  const tokens = await openTokens(options);
  const inserted = new Set((await tokens.list()).map(({ serial }) => serial));
  const cause = 'this token is not inserted, or not initialised ("nross token initialise").';
  refuseRows(
    officers
      .filter(({ values }) => !inserted.has(values.tokenSerial))
      .map(({ row }) => ({ row, column: 'Token Serial', cause })),
  );
  const [adminPassword] = tokens.driver.hardware
    ? await readSecrets('Present administrator password of the new tokens')
    : [];

  const found = (perform: Perform) => enrol(perform, options.organization, officers, tokens, adminPassword);
  await (
    await startInstallation({ data, port, found, progress: console.log, signal: interruption() })
  ).stop();
  console.log(`\nThe installation is ready. Start it with: nross up --data "${data}"`);
  process.exit(0);
}

/** Returns false while the CA waits for an outside root. */
async function prepareAuthority(options: InitOptions): Promise<boolean> {
  const { data, port = defaultPort, root, externalRoot, organization } = options;
  const folder = new DataFolder(data);
  authoritySecret();
  if (root && `${resolve(root)}${sep}`.startsWith(data + sep))
    throw new StartupError('The root CA is kept offline, so --root must be outside the data folder.');

  const lock = await lockDataFolder(data);
  try {
    const record = await folder.readRecord();
    if (record?.founded || record?.kind === 'sandbox') {
      throw new StartupError(
        `${data} holds ${record.kind === 'sandbox' ? 'a sandbox' : 'an installation'} already: choose another folder with --data.`,
      );
    }
    if (!record)
      await folder.prepare({
        kind: 'production',
        organization,
        port,
        events: await chooseTransport(await folder.readSettings()),
      });

    const ceremonies = new Ceremonies(data);
    if (await ceremonies.hasAuthority()) return true;
    if (!root === !externalRoot)
      throw new StartupError(
        'Give either --root DIR, to make an offline root CA there, or --external-root, to have an existing root sign the issuing CA.',
      );
    if (root) return Boolean(await ceremonies.rollOver(options, root));
    const { requestFile } = await ceremonies.request(options);
    console.log(
      `Have the root sign ${requestFile}, install the answer with "nross ca install", and run this command again.`,
    );
    return false;
  } finally {
    await lock.release();
  }
}

/** An officer's own renewal needs a colleague in every role, so each role needs two holders from the start. */
async function readFirstOfficers(file: string): Promise<Officers> {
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

async function enrol(
  perform: Perform,
  organization: string,
  officers: Officers,
  tokens: Tokens,
  adminPassword: string | undefined,
): Promise<void> {
  await foundTreasury(perform, organization);
  console.log(
    '\nEach officer’s passwords are shown once. They must replace the first two when they first log in.',
  );
  for (const {
    values: { tokenSerial, ...officer },
  } of officers) {
    await perform(activities.addTokens, {
      model: 'First officer’s token',
      serials: [tokenSerial],
      cause: atFounding,
    });
    const enrolled = await foundOfficer(perform, officer, tokens, tokenSerial, { adminPassword });
    console.log(`\n${fullName(officer)}, token ${tokenSerial}`);
    if (!enrolled) console.log('  Enrolled by an earlier run.');
    else
      console.log(
        `  Username: ${enrolled.holder.username}\n  Application password: ${enrolled.password}\n  E-token password: ${enrolled.tokenPassword}\n  Administrator password: ${enrolled.adminPassword}`,
      );
  }
}
