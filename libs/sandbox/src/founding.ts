import { activities } from '@nross/contracts';
import { writeWhole } from '@nross/files';
import {
  atFounding,
  foundOfficer,
  foundRecoverySecret,
  foundTreasury,
  staggered,
  type Started,
} from '@nross/installation/start';
import { found, fullName } from '@nross/policy';
import { randomBytes } from 'node:crypto';
import { Office, sandboxTokenModel } from './office';
import { madeUp } from './papers';
import { addSamples } from './samples';

// Everything here is made up. BTr's real investor types and functions are not in the policy.
const officers = [
  madeUp('Amihan/Torres/Villareal', ['user-administrator']),
  madeUp('Benigno/Ocampo/Salonga', ['user-administrator']),
  madeUp('Corazon/Dizon/Magsino', ['approving-officer']),
  madeUp('Dante/Ilagan/Fajardo', ['approving-officer']),
  madeUp('Emilio/Navarro/Quiambao', ['system-administrator']),
  madeUp('Fe/Katigbak/Ramirez', ['system-administrator']),
  madeUp('Gloria/Umali/Zamora', ['auditor']),
];

const catalogue = {
  'auction.bid': 'Bid in primary auctions',
  'auction.results': 'See auction results',
  'holdings.view': 'See holdings',
  'reports.download': 'Download statements',
  'settlement.instruct': 'Instruct settlement',
  'trade.report': 'Report secondary trades',
};

const groups = [
  { code: 'dealer', name: 'Dealer', letter: 'd', functions: Object.keys(catalogue) },
  {
    code: 'broker',
    name: 'Broker',
    letter: 'b',
    functions: ['holdings.view', 'reports.download', 'trade.report'],
  },
  {
    code: 'custodian',
    name: 'Custodian',
    letter: 'c',
    functions: ['holdings.view', 'reports.download', 'settlement.instruct'],
  },
];

interface Founding extends Started {
  progress: (line: string) => void;
  now: () => Date;
  catchUp: () => void;
  signal: AbortSignal | undefined;
}

/** Fills a new sandbox. The first officers are made directly; they then do the rest through the API. */
export async function foundSandbox({
  folder,
  settings,
  gateway,
  perform,
  progress,
  now,
  catchUp,
  signal,
}: Founding): Promise<void> {
  progress('Making the sandbox’s officers and their e-tokens…');
  const office = await Office.of(folder, gateway, now);
  const cause = atFounding;
  await foundTreasury(perform, 'Bureau of the Treasury (sandbox)');
  const newFunctions = Object.entries(catalogue).map(([code, name]) => ({ code, name }));
  for (const group of groups)
    await perform(activities.saveGroup, { group: { ...group, newFunctions }, cause });

  // Like every other secret of a sandbox, it is kept in the clear.
  const recoverySecret = randomBytes(18).toString('base64url');
  await writeWhole(folder.file('sandbox', 'recovery-secret'), `${recoverySecret}\n`);
  await foundRecoverySecret(perform, recoverySecret);

  const daysFor = staggered(officers, settings.policy.certificateDays);
  try {
    for (const [index, officer] of officers.entries()) {
      const tokenSerial = `SW-BTR-0${index + 1}`;
      await office.drawer.manufacture(tokenSerial);
      await perform(activities.addTokens, { model: sandboxTokenModel, serials: [tokenSerial], cause });
      const { holder, ...passwords } = found(
        await foundOfficer(perform, officer, {
          tokens: office.tokens,
          tokenSerial,
          validDays: daysFor(officer),
        }),
        'officer',
      );
      const { userId: id, username, participantId, participantName } = holder;
      const facts = {
        id,
        name: fullName(holder),
        roles: officer.roles,
        participantId,
        participantName,
        tokenSerial,
      };
      await office.seatOf(await office.people.note(username, { ...facts, ...passwords }));
    }
    if (settings.samples) await addSamples(office, { progress, catchUp, signal });
  } finally {
    await office.dismiss();
  }
}
