import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { parse } from 'csv-parse/sync';
import { readSheet } from 'read-excel-file/node';
import { paperworkOf, traders } from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';
import { Workbench } from '../support/workbench';

const bench = new Workbench();
let office, bank, admin, auditor;
useSharedOffice((shared) => (office = shared));
const { ask } = paperworkOf(() => office);

const upload = (text) => ({ base64: Buffer.from(text).toString('base64') });
const bytesOf = async (seat, endpoint, input) =>
  Buffer.from((await seat.call(endpoint, input)).base64, 'base64');

beforeAll(async () => {
  bank = await onboardBank(office, traders('Iñigo'), { participant: { name: '=HYPERLINK("x") Bank' } });
  [admin, auditor] = [await office.seatOf(bank.admin), await office.holder('auditor')];
});
afterAll(() => bench.remove());

test('a filled-in template is previewed, and its users are submitted as they were read', async () => {
  const template = await bytesOf(admin, api.getTemplate, { name: 'enrolment', format: 'csv' });
  const { users } = await admin.call(
    api.previewEnrolment,
    upload(`${template}Tala,,Ibáñez,tala@bank.example,User,auction.bid,5 Jan 2026\r\n`),
  );
  expect(users).toMatchObject([{ row: 2, familyName: 'Ibáñez', clearedOn: '2026-01-05' }]);
  const request = await admin.call(api.submitRequest, {
    content: { kind: 'user-enrolment', users: users.map((user) => ({ ...user, row: undefined })) },
  });
  expect(request.about).toBe('Tala Ibáñez');
  await admin.call(api.withdrawRequest, { requestId: request.id, reason: 'Only a test.' });
});

test('nross import check prints a file’s users, or exits 1 with row, column and cause', () => {
  bench.write({
    'good.csv': 'Surname;First name;E-mail\nMuñoz;Iñigo;im@bank.example',
    'bad.csv': 'Surname;First name;E-mail\nMuñoz;Iñigo;nobody',
  });
  expect(JSON.parse(bench.must('nross import check good.csv'))).toMatchObject([
    { givenName: 'Iñigo', familyName: 'Muñoz', email: 'im@bank.example' },
  ]);
  expect(bench.run('nross import check bad.csv')).toMatchObject({
    status: 1,
    stdout: '',
    output: expect.stringMatching(/Row 2, column E-mail: /),
  });
});

test('nross import check prints a long file whole, and in order', () => {
  const emails = Array.from({ length: 1001 }, (_, row) => `user${row}@bank.example`);
  bench.write({
    'long.csv': ['Surname,First name,E-mail', ...emails.map((email) => `Cruz,Ana,${email}`)].join('\n'),
  });
  expect(JSON.parse(bench.must('nross import check long.csv')).map(({ email }) => email)).toEqual(emails);
});

test('an export holds every token of a delivery list of 1,000', async () => {
  const officer = await office.holder('system-administrator');
  const serials = Array.from({ length: 1000 }, (_, index) => `00${bank.shortName}-${index}`);
  const list = { ...upload(['Serial', ...serials].join('\n')), model: 'Made-up 5110' };
  expect((await officer.call(api.importTokens, list)).added).toBe(1000);

  const rows = await readSheet(
    await bytesOf(officer, api.exportList, { list: 'tokens', search: `00${bank.shortName}-` }),
  );
  expect(
    rows
      .slice(1)
      .map(([serial]) => serial)
      .sort(),
  ).toEqual(serials.toSorted());
});

test.each([
  ['participants', 1],
  ['users', 3],
  ['functions', 1],
  ['tokens', 3],
  ['certificates', 3],
  ['renewals', 3],
])('the %s export holds only the caller’s own rows, and no formula', async (list, count) => {
  await eventually(async () => {
    const [, ...csv] = parse(await bytesOf(admin, api.exportList, { list, format: 'csv' }), { bom: true });
    const [, ...xlsx] = await readSheet(await bytesOf(admin, api.exportList, { list, format: 'xlsx' }));
    expect(csv.map((row) => row.includes(`'=HYPERLINK("x") Bank`))).toEqual(Array(count).fill(true));
    expect(xlsx.map((row) => row.includes('=HYPERLINK("x") Bank'))).toEqual(Array(count).fill(true));
  });
});

test('an export takes its list’s filters, and shows times as they are in Manila', async () => {
  const [row, ...others] = parse(
    await bytesOf(auditor, api.exportList, {
      list: 'users',
      format: 'csv',
      participantId: bank.id,
      role: 'user',
    }),
    { bom: true, columns: true },
  );
  const { certificate } = await ask(api.getUser, { userId: bank.users[0].userId });
  expect([row['Given Name'], others]).toEqual(['Iñigo', []]);
  expect(row['Expires (Manila time)']).toBe(
    new Date(Date.parse(certificate.notAfter) + 8 * 3_600_000).toISOString().slice(0, 16).replace('T', ' '),
  );
});

test('nross audit verify passes the real log, and exits 1 on one that is cut off or changed', async () => {
  const verify = async (words, range = {}) => {
    bench.write({ 'log.jsonl': await bytesOf(auditor, api.exportAudit, range) });
    return bench.run(`nross audit verify log.jsonl${words}`);
  };
  bench.write({ 'kept.json': await bytesOf(auditor, api.getCheckpoint, {}) });
  expect(await verify(' --checkpoint kept.json')).toMatchObject({
    status: 0,
    output: expect.stringMatching(/^Entries 1 to \d+ are intact/),
  });
  expect((await verify('', { first: 10, last: 20 })).output).toMatch(/^Entries 10 to 20 are intact/);
  expect(await verify(' --checkpoint kept.json', { last: 20 })).toMatchObject({
    status: 1,
    output: expect.stringMatching(/tail is cut off/),
  });

  const log = String(await bytesOf(auditor, api.exportAudit, { first: 17, last: 20 }));
  bench.write({ 'log.jsonl': log.replace('"summary":"', '$&!') });
  const tampered = bench.run('nross audit verify log.jsonl');
  expect(tampered).toMatchObject({ status: 1, output: 'Entry 17 was changed.\n' });
});
