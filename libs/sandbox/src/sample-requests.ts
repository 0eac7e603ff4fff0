import { api } from '@nross/contracts';
import { addDays, failuresThatLock, Refusal } from '@nross/policy';
import { madeUp } from './papers';
import { applicant, dealer, type broker, type custodian } from './sample-banks';
import type { Bank, SampleOffice } from './sample-office';

type Onboarded<T extends { staff: object }> = Bank<keyof T['staff'] & string>;

/** Leaves three certificates due with no request, for "Renew all that are due". */
export async function dealersDay(samples: SampleOffice, bank: Onboarded<typeof dealer>): Promise<void> {
  const { teresa, liwayway, andres } = bank.staff;
  const { office } = samples;
  const [from, until] = [addDays(new Date(), 7).toISOString(), addDays(new Date(), 8).toISOString()];
  const drill = await samples.ask(
    bank,
    { kind: 'continuity-access', from, until, reason: 'Yearly continuity drill.' },
    'approve',
  );
  await (
    await office.seatOf(teresa)
  ).call(api.withdrawRequest, { requestId: drill.id, reason: 'The drill is postponed.' });

  const representatives = [...dealer.representatives, 'R. Dueñas'].map((name) => ({ name }));
  const details = await samples.ask(bank, { kind: 'participant-details', representatives }, 'evaluate');
  await samples.turnDown(
    details,
    'returnRequest',
    'Give the new representative’s full name, as on their identity document.',
  );

  const users = [madeUp('Sofía/Mendoza/Alcántara', ['user'], ['holdings.view', 'trade.report'])];
  await samples.ask(bank, { kind: 'user-enrolment', users }, 'application-password');
  await samples.renew(bank, liwayway, 'approve');

  const seat = await office.seatOf(andres);
  for (let tries = 0; tries < failuresThatLock; tries++) {
    await seat.logIn(andres.username, 'a forgotten password').catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
  }
}

export async function brokersDay(samples: SampleOffice, bank: Onboarded<typeof broker>): Promise<void> {
  const { pilar, rosario, tomas, zoe } = bank.staff;
  const amendment = await samples.ask(
    bank,
    { kind: 'profile-amendment', userId: tomas.userId, add: ['trade.report'] },
    'evaluate',
  );
  await samples.turnDown(
    amendment,
    'reject',
    'The security clearance on file does not cover trade reporting.',
  );

  await samples.renew(bank, tomas, 'endorse');
  await samples.renew(bank, rosario, 'evaluate');
  const users = [madeUp('Rubén/Chua/Magbanua', ['user'], ['trade.report'])];
  await samples.ask(bank, { kind: 'user-enrolment', users }, 'issue');
  const remarks = 'Left in a taxi on the way to work.';
  await (
    await samples.office.seatOf(pilar)
  ).call(api.reportToken, { userId: zoe.userId, ground: 'lost', remarks });
}

export async function custodiansDay(samples: SampleOffice, bank: Onboarded<typeof custodian>): Promise<void> {
  const { remedios, bayani, chloe, gaspar } = bank.staff;
  await samples.renew(bank, chloe, 'hand-over');
  await samples.renew(bank, bayani, 'issue');
  await samples.renew(bank, remedios, 'book-pickup');
  await samples.ask(
    bank,
    { kind: 'certificate-revocation', userIds: [gaspar.userId], ground: 'resigned' },
    'revoke',
  );
}

export async function treasurysDay(samples: SampleOffice, toSuspend: Bank, toTerminate: Bank): Promise<void> {
  const { office } = samples;
  const year = new Date().getFullYear();
  await samples.order(toSuspend.id, {
    kind: 'participant-suspension',
    reason: 'The participation fees of the last two quarters are unpaid, despite written notice.',
    letterReference: `SSRD-${year}-014`,
  });
  await samples.order(toTerminate.id, {
    kind: 'participant-termination',
    reason: 'The participant has ceased business, and its broker’s licence has lapsed.',
    letterReference: `SSRD-${year}-015`,
  });
  const functions = ['auction.results', 'holdings.view', 'reports.download'];
  await samples.order(
    undefined,
    { kind: 'group-profile', code: 'insurer', name: 'Insurer', letter: 'i', functions },
    'create-group',
  );
  await samples.apply(applicant);
  await office.stock(await office.holder('system-administrator'), 12);
}
