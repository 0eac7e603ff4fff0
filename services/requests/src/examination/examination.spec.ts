import { beforeEach, describe, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { faults, refusalOf, refused } from '@nross/testing';
import {
  amendment,
  checks,
  details,
  enrolment,
  newUser,
  onboarding,
  passwordReset,
  reason,
  reissue,
  renewal,
  replacement,
  revocation,
  statusChange,
} from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, close } = useRequests();

let bank, ana;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana', ['user'], 20);
});
const online = (content) => submit(bank.admin, content);
const forTreasury = (content) => submit(btr.issuer, content);
const byLetter = (change, letterReference) =>
  as(btr.issuer, api.submitRequest, {
    participantId: bank.id,
    content: statusChange(change, letterReference),
  });

describe('who may ask', () => {
  test('C.1.1.1 only a User Administrator records paper, and only with its scan', async () => {
    const form = {
      participantId: bank.id,
      content: enrolment('Ben'),
      paper: { signedBy: 'Ramon Tolentino', checks },
    };
    const send = (who, sent = form) => refused(as(who, api.submitRequest, sent));

    expect(await send(bank.admin)).toBe('wrong-role C.1.1.1');
    expect(await send(btr.endorser)).toBe('wrong-role C.1.1.1');
    expect(await send(btr.evaluator)).toBe('invalid-input B.4.5.1.3.1');
    expect(await send(btr.evaluator, { ...form, paper: undefined })).toBe('wrong-role B.4.5.2.1');
    expect(await send(bank.admin, { content: onboarding() })).toBe('wrong-role B.4.5.1.2');
  });

  test('B.4.5.1.3.1 a request that no signatory could approve is refused at once', async () => {
    const both = neighbours.addUser(bank, 'Zosimo Yulo', ['participant-admin', 'signatory']);
    expect(await refused(submit(both, passwordReset(bank.signatory)))).toBe('no-approver B.4.5.1.3.1');
  });

  test('another participant, or its user, is as unknown as one that does not exist', async () => {
    const other = neighbours.addBank();
    expect(await faults(online(passwordReset(other.admin)))).toEqual(['content.userId']);
    const form = { participantId: other.id, content: passwordReset(other.admin) };
    expect(await refused(as(bank.admin, api.submitRequest, form))).toBe('not-found');
  });
});

describe('new participants and users', () => {
  test('B.4.5.1.2 onboarding needs the Participation Agreement and the fees', async () => {
    const form = { ...onboarding(), agreementSigned: false, feesPaid: false };
    expect(await faults(record(undefined, form))).toEqual([
      'content.agreementSigned B.4.5.1.2',
      'content.feesPaid B.4.5.1.2',
    ]);
  });

  test('B.4.3.6 a new participant names a Participant Admin, and another person as signatory', async () => {
    const users = [newUser('Luz Mercado', ['participant-admin', 'signatory']), newUser('Ana')];
    expect(await faults(record(undefined, { ...onboarding(), users }))).toEqual(['content.users B.4.3.6']);
  });

  test('C.2 a new participant belongs to one of the investor types', async () => {
    for (const investorType of ['pawnshop', 'treasury'])
      expect(await refused(record(undefined, onboarding({ investorType })))).toBe('invalid-input C.2');
  });

  test('B.2.2.1 a short name is neither another participant’s nor another applicant’s', async () => {
    const named = (shortName) => record(undefined, onboarding({ shortName }));
    expect(await refused(named(bank.shortName))).toBe('already-exists B.2.2.1');

    const applicant = await named('bago');
    expect(await refused(named('bago'))).toBe('already-requested B.4.3.2');
    await close(applicant, 'rejected');
    expect((await named('bago')).status).toBe('open');
  });

  test('a new participant is not filed under an id that the sender names', async () => {
    expect(await faults(record(bank, onboarding()))).toEqual(['participantId']);
  });

  test('A.2.1 an enrolment is refused with every fault at once, a missing clearance among them', async () => {
    const users = [
      { ...newUser('Celia'), clearedOn: '2199-01-01' },
      newUser('Dario', ['user'], ['vault.open']),
      newUser('Elena', ['auditor']),
      newUser('Luz Mercado'),
    ];
    expect(await faults(online(enrolment(...users)))).toEqual([
      'content.users.0.clearedOn A.2.1',
      'content.users.1.functions C.5',
      'content.users.2.roles C.1',
      'content.users.3.email B.2.1',
    ]);
  });
});

describe('certificates and profiles', () => {
  test('B.4.5.1.3.1 renewal opens 30 days before expiry', async () => {
    const [due, early] = [30, 31].map((days) => neighbours.addUser(bank, `In${days}`, ['user'], days));
    expect(await refusalOf(online(renewal(due, early)))).toMatchObject({
      code: 'not-eligible',
      errors: [{ field: 'content.userIds.1', clause: 'B.4.5.1.3.1' }],
    });
  });

  test('B.4.6.2.1 a token is replaced only if it is lost or damaged', async () => {
    const { errors } = await refusalOf(online(replacement(ana, 'outdated')));
    expect(errors).toMatchObject([{ field: 'content.ground' }]);
  });

  test('B.4.5.2.3 a ground that is not true of the certificate is refused', async () => {
    expect(await refused(online(revocation('expired', ana)))).toBe('not-eligible B.4.5.2.3.4');
    expect(await refused(online(revocation('terminated', ana)))).toBe('invalid-input B.4.5.2.3.3');
    expect(await refused(online(reissue(ana, 'expired')))).toBe('not-eligible B.4.5.2.3.4');
    expect(await refused(online(reissue(ana, 'revoked')))).toBe('not-eligible B.4.3.2');
  });

  test('B.4.5.2.3.1 nothing can be asked for a user who has left', async () => {
    ana.status = 'removed';
    ana.certificate.state = 'revoked';
    for (const content of [
      passwordReset(ana),
      reissue(ana, 'revoked'),
      revocation('resigned', ana),
      renewal(ana),
      amendment(ana),
    ])
      expect(await refused(online(content))).toBe('not-eligible B.4.5.2.3.1');
  });

  test('C.5 an amendment stays within the group profile, and changes something', async () => {
    bank.investorType = 'pension-fund';
    const amend = (add, remove) => refused(online(amendment(ana, add, remove)));
    expect(await amend(['auction.bid'], [])).toBe('beyond-group C.5');
    expect(await amend([], [])).toBe('invalid-input C.5');
    expect(await amend(['holdings.view'], [])).toBe('invalid-input C.5');
    expect(await amend([], ['trade.report'])).toBe('invalid-input C.5');
    expect((await online(amendment(ana, ['trade.report'], []))).changes).toEqual([
      {
        subject: 'Ana Lacsamana',
        field: 'Functions',
        before: 'holdings.view',
        after: 'holdings.view, trade.report',
      },
    ]);
  });

  test('C.2 only BTr defines a group, from known functions and with a letter of its own', async () => {
    const group = {
      kind: 'group-profile',
      code: 'pension-fund',
      name: 'Pension fund',
      letter: 'p',
      functions: [],
    };
    expect(await refused(online(group))).toBe('wrong-role C.2');
    expect(
      await faults(forTreasury({ ...group, code: 'insurer', letter: 'd', functions: ['gold.melt'] })),
    ).toEqual(['content.letter B.2.2.2', 'content.functions C.2']);
    expect(await refused(forTreasury({ ...group, letter: 'q' }))).toBe('invalid-input B.2.2.2');
    expect(
      await faults(as(btr.issuer, api.submitRequest, { participantId: bank.id, content: group })),
    ).toEqual(['participantId C.2']);
  });
});

describe('participants', () => {
  test('B.4.3.6 a change of details leaves a Participant Admin, and no shared e-mail address', async () => {
    const edit = (fields) => refused(online(details({ users: [{ userId: bank.admin.id, ...fields }] })));
    expect(await edit({ roles: ['user'] })).toBe('last-holder C.1');
    expect(await edit({ email: ana.email })).toBe('already-exists A.1.3');
    expect(await edit({})).toBe('invalid-input A.1.3');
  });

  test('A.3 continuity access lasts a stated time of at most 30 days', async () => {
    const day = (days) => addDays(service.now, days).toISOString();
    const ask = (from, until) =>
      online({ kind: 'continuity-access', from: day(from), until: day(until), reason });
    expect(await refused(ask(2, 1))).toBe('invalid-input A.3');
    expect(await refused(ask(-2, -1))).toBe('invalid-input A.3');
    expect(await refused(ask(0, 31))).toBe('invalid-input A.3');
    expect((await ask(0, 30)).status).toBe('open');
  });

  test('C.4 BTr changes a participant’s status only with a letter', async () => {
    expect(await faults(byLetter('termination'))).toEqual(['content.letterReference C.4']);
    expect(await byLetter('suspension', 'SSRD-1')).toMatchObject({
      channel: 'treasury',
      changes: [{ field: 'Status', before: 'active', after: 'suspended' }],
    });
  });

  test('B.4.5.1.3.2 a suspended participant cannot renew', async () => {
    bank.status = 'suspended';
    expect(await refused(record(bank, renewal(ana)))).toBe('participant-status B.4.5.1.3.2');
  });

  test('B.4.5.1.4.4 a suspended participant gets no new token or certificate', async () => {
    bank.status = 'suspended';
    for (const content of [replacement(ana, 'damaged'), reissue(ana, 'both-locked')])
      expect(await refused(record(bank, content))).toBe('participant-status B.4.5.1.4.4');
    expect(await refused(record(bank, enrolment('Imelda')))).toBe('participant-status C.3');
  });

  test('C.3.2 termination is final', async () => {
    bank.status = 'terminated';
    expect(await refused(byLetter('reinstatement', 'SSRD-2'))).toBe('participant-status C.3');
  });

  test('C.1 BTr has no participant’s roles, and cannot be suspended', async () => {
    expect(await refused(forTreasury(enrolment('Ana')))).toBe('invalid-input C.1');
    expect(await refused(forTreasury(statusChange('suspension')))).toBe('participant-status C.3');
  });

  test('C.1 the last holder of a BTr role is neither removed nor given another role', async () => {
    // An auditor who has never logged in cannot take over yet.
    neighbours.addUser(btr, 'Nora Bago', ['auditor']).agreementAcceptedAt = null;
    const users = [{ userId: btr.auditor.id, roles: ['approving-officer'] }];
    expect(await refused(forTreasury(revocation('resigned', btr.auditor)))).toBe('last-holder C.1');
    expect(await refused(forTreasury(details({ users })))).toBe('last-holder C.1');
  });
});
