import { expect, test } from '@jest/globals';
import { Refusal } from '@nross/policy';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { readDelivery, readEnrolment, writeTemplate } from './index';

// Made-up people.
const header = ['Given Name', 'Middle Name', 'Family Name', 'Email', 'Role', 'Functions', 'Clearance Date'];
const rows = [
  ['Iñigo', 'Cruz', 'Muñoz', 'imunoz@bank.example', 'User', 'auction.bid trade.report', '2026-10-19'],
  ['Ma. Luisa', '', 'de los Santos', 'mls@bank.example', 'Participant Admin', '', '2026-10-05'],
];
const users = [
  {
    givenName: 'Iñigo',
    middleName: 'Cruz',
    familyName: 'Muñoz',
    email: 'imunoz@bank.example',
    roles: ['user'],
    functions: ['auction.bid', 'trade.report'],
    clearedOn: '2026-10-19',
  },
  {
    givenName: 'Ma. Luisa',
    middleName: null,
    familyName: 'de los Santos',
    email: 'mls@bank.example',
    roles: ['participant-admin'],
    functions: [],
    clearedOn: '2026-10-05',
  },
];

const text = (table, delimiter = ',', end = '\n') => table.map((row) => row.join(delimiter) + end).join('');
const clean = text([header, ...rows]);
const withDates = (...dates) => text([header, ...rows.map((row, index) => row.with(6, `"${dates[index]}"`))]);
const cell = (value) =>
  value instanceof Date ? { value, type: Date, format: 'dd/mm/yyyy' } : value === '' ? null : value;
const workbook = (table) => writeWorkbook(table.map((row) => row.map(cell))).toBuffer();

const read = async (file, reader = readEnrolment) =>
  (await reader(Buffer.from(await file))).map(({ values }) => values);
async function refusal(file, reader = readEnrolment) {
  const { problem } = await read(file, reader).then(
    () => ({}),
    (error) => error,
  );
  return problem.errors?.map(({ message }) => message) ?? problem.detail;
}

test.each([
  ['clean CSV', clean],
  ['a byte-order mark and CRLF', `\ufeff${text([header, ...rows], ',', '\r\n')}`],
  ['UTF-16 with tabs', iconv.encode(text([header, ...rows], '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(clean, 'utf-16be')],
  ['Windows-1252 with semicolons', iconv.encode(text([header, ...rows], ';'), 'windows-1252')],
  ['decomposed accents', clean.normalize('NFD')],
  ['a separator line', `sep=;\n${text([header, ...rows], ';')}`],
  ['a title and empty rows', text([['ENROLMENT, 2026'], [], header, rows[0], ['', '', ''], rows[1], []])],
  ['columns in another order', text([header, ...rows].map((row) => row.toReversed()))],
  [
    'other headings',
    text([
      [
        'FIRST NAME*',
        ' middle_name',
        'Surname ',
        'E-mail address',
        'User type',
        'functions',
        'Date cleared (any)',
      ],
      ...rows,
    ]),
  ],
  [
    'N/A and upper case',
    clean.replace('Luisa,', 'Luisa,N/A').replace('mls@bank', 'MLS@Bank').replace('User', 'USER'),
  ],
  ['month names', withDates('19-Oct-26', 'Monday, October 5th, 2026')],
  ['days first, as one date shows', withDates('19/10/2026', '05/10/2026')],
  ['months first, as one date shows', withDates('10/19/2026 0:00', '10/5/2026 0:00')],
  ['Excel’s day numbers', withDates('46314', '20261005')],
  [
    'xlsx with real dates under a title',
    workbook([['Enrolment'], [''], header, ...rows.map((row) => row.with(6, new Date(row[6])))]),
  ],
])('an enrolment file gives the same users: %s', async (_, file) => {
  expect(await read(file)).toEqual(users);
});

test('only the given name, the family name and the e-mail address are needed', async () => {
  expect(await read('first name,last name,email\nIñigo,Muñoz,imunoz@bank.example')).toEqual([
    { ...users[0], middleName: null, functions: [], clearedOn: null },
  ]);
});

test.each([
  [
    'a date that could be read both ways',
    withDates('2026-10-19', '05/10/2026'),
    /^Row 3, column Clearance Date: .*ambiguous/,
  ],
  [
    'a date that does not exist',
    withDates('31 Feb 2026', '2026-10-05'),
    /^Row 2, column Clearance Date: .*not a date/,
  ],
  ['an address twice', clean.replace('mls@', 'IMunoz@'), /^Row 3, column Email: .*row 2/],
  ['a missing column', clean.replace('Email', 'Phone'), /^Row 1, column Email: there is no column/],
  ['one column twice', clean.replace('Role', 'Surname'), /^Row 1, column Family Name: two columns/],
  ['an unknown role', clean.replace('User', 'Boss'), /^Row 2, column Role: /],
  [
    'letters garbled by an encoding',
    clean.replace('Iñigo', 'IÃ±igo'),
    /^Row 2, column Given Name: .*encoding/,
  ],
  [
    'a DOS code page',
    iconv.encode(clean.replace('Muñoz', 'Lim'), 'cp850'),
    /^Row 2, column Given Name: .*encoding/,
  ],
  [
    'a Cyrillic code page',
    iconv.encode(clean.replace('Iñigo', 'Иван').replace('Muñoz', 'Lim'), 'cp1251'),
    /^Row 2, column Given Name: .*encoding/,
  ],
  ['a value without a heading', clean.replace('2026-10-19', '2026-10-19,more'), /^Row 2, column 8: /],
  [
    'a fault in xlsx, below empty rows',
    workbook([[''], ['Title'], [''], header, rows[0].with(3, 'nobody')]),
    /^Row 5, column Email: /,
  ],
])('an enrolment file is refused with row, column and cause: %s', async (_, file, message) => {
  expect(await refusal(file)).toEqual([expect.stringMatching(message)]);
});

const many = (count) =>
  Array.from({ length: count }, (_, index) => ['Ana', '', 'Lim', `u${index}@bank.example`]);

test('every bad row of a large file is reported at once', async () => {
  const table = [header, ...many(1000)];
  [table[899][3], table[40][0]] = ['no address', ''];
  expect(await refusal(text(table))).toEqual([
    expect.stringMatching(/^Row 41, column Given Name/),
    expect.stringMatching(/^Row 900, column Email/),
  ]);
});

test('50,000 rows are read, and one more is refused', async () => {
  expect(await read(text([header, ...many(50_000)]))).toHaveLength(50_000);
  expect(await refusal(text([header, ...many(50_001)]))).toMatch(/more than 50,000 rows/);
});

test('a file past 10 MB is refused, packed or unpacked, and so is a cell in a far corner', async () => {
  const parts = unzipSync(await workbook([header, ...rows]));
  const sheet = 'xl/worksheets/sheet1.xml';
  const changed = (from, to) =>
    zipSync({ ...parts, [sheet]: strToU8(Buffer.from(parts[sheet]).toString().replace(from, to)) });
  expect(await refusal(Buffer.alloc(10 * 1024 * 1024 + 1, 'a'))).toMatch(/larger than 10 MB/);
  expect(await refusal(changed('<sheetData>', `${' '.repeat(11_000_000)}<sheetData>`))).toMatch(
    /Unpacked, the file is larger/,
  );
  expect(await refusal(changed('r="A3"', 'r="A1048576"'))).toMatch(/more than 50,000 rows/);
  expect(await refusal(changed('r="A3"', 'r="XFD3"'))).toMatch(/more than 200 columns/);
});

test('a damaged spreadsheet is read or clearly refused, and never crashes the reader', async () => {
  const packed = await workbook([header, ...rows]);
  const parts = unzipSync(packed);
  const damage = fc.tuple(
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 }),
    fc.nat(9),
  );
  const damaged = (bytes, [edits, cut]) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of edits) copy[at % copy.length] = byte;
    return cut === 0 ? copy.subarray(0, edits[0][0] % copy.length) : copy;
  };
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(damage, fc.constantFrom('csv', 'zip', ...Object.keys(parts)), async (how, where) => {
      const whole = { csv: clean, zip: packed }[where];
      const file = whole
        ? damaged(whole, how)
        : zipSync({ ...parts, [where]: new Uint8Array(damaged(parts[where], how)) });
      await read(file).catch((error) => {
        expect(error).toBeInstanceOf(Refusal);
        refused++;
      });
    }),
    { seed: 2026, numRuns: 500 },
  );
  expect(refused).toBeGreaterThan(100);
});

test('B.4.4.2 a delivery list keeps its serials as text, and refuses those that a spreadsheet has mangled', async () => {
  const serialsOf = async (file) => (await read(file, readDelivery)).map(({ serial }) => serial);
  expect(await serialsOf('Serial No.\n000123\n="0042"\n02E4\n12345678901234567890')).toEqual([
    '000123',
    '0042',
    '02E4',
    '12345678901234567890',
  ]);
  expect(await serialsOf(workbook([['S/N'], ['000123'], [4567]]))).toEqual(['000123', '4567']);
  expect(await refusal('Serial\n1.23457E+19', readDelivery)).toEqual([
    expect.stringMatching(/^Row 2.*as a number/),
  ]);
  expect(
    await refusal(workbook([['Serial'], [{ value: 123, type: Number, format: '000000' }]]), readDelivery),
  ).toEqual([expect.stringMatching(/^Row 2.*as a number/)]);
});

test.each(['csv', 'xlsx'])(
  'the %s template has the headings that the reader knows, and no entries',
  async (format) => {
    const { base64 } = await writeTemplate('enrolment', format);
    expect(await refusal(Buffer.from(base64, 'base64'))).toBe(
      'There is nothing below the headings in row 1.',
    );
  },
);
