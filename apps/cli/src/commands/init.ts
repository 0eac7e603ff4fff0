import { authoritySecret, secretIfSet } from '@nross/installation';
import { Ceremonies } from '@nross/installation/ceremonies';
import {
  enrolmentsOf,
  foundRecoverySecret,
  requireFitSecret,
  foundTreasury,
  prepareInstallation,
  readFirstOfficers,
  startInstallation,
  type Preparation,
  type Started,
} from '@nross/installation/start';
import { interruption } from './interruption';
import { openOfficersDesk } from './officers-desk';
import { openTokens, type DriverOptions } from './options';

export interface InitOptions extends Preparation, DriverOptions {
  officers?: string;
}

/** Prepares a real installation in two stages, its CA and then its first officers. Running it again takes up where it stopped. */
export async function init(options: InitOptions): Promise<void> {
  const { data, port, root, officers: file } = options;
  const officers = file ? await readFirstOfficers(file) : undefined;
  const recoverySecret = secretIfSet('NROSS_RECOVERY_SECRET');
  if (recoverySecret) requireFitSecret(recoverySecret, authoritySecret());
  const { requestFile } = await prepareInstallation(options);
  if (requestFile) {
    console.log(
      `Have the root sign ${requestFile}, install the answer with "nross ca install", and run this command again.`,
    );
    return;
  }
  if (root) console.log(`The root CA is in ${root}. Copy that folder twice, and take it offline.`);
  const ceremonies = new Ceremonies(data);
  await ceremonies.requireHosts();
  console.log(await ceremonies.describeRoot());
  if (!officers) {
    console.log(
      'The CA is ready. Now run this command again with --officers FILE and their tokens. "nross import template officers officers.xlsx" makes the file.',
    );
    return;
  }

  const tokens = await openTokens(options);
  const desk = await openOfficersDesk(officers, tokens);

  const found = async (started: Started) => {
    await foundTreasury(started.perform, options.organization);
    if (recoverySecret) await foundRecoverySecret(started.perform, recoverySecret);
    console.log(
      '\nEach officer’s passwords are shown once. They must replace the first two when they first log in.',
    );
    await desk.enrol(await enrolmentsOf(started, officers, tokens));
  };
  await (
    await startInstallation({ data, port, found, progress: console.log, signal: interruption() })
  ).stop();
  if (!recoverySecret)
    console.log(
      '\nNROSS_RECOVERY_SECRET was not set. If the officers are ever shut out, "nross recover" will need a root that "nross init" made. Under any other root, run "nross recover custodian" now.',
    );
  console.log(`\nThe installation is ready. Start it with: nross up --data "${data}"`);
  process.exit(0);
}
