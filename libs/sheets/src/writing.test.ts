import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { writeSheet } from './index';

const texts = ['=1+1', '+63 2', '-x', '@SUM(A1)', ' =cmd', 'Peñaflor, "Nino"; <b>', '000123', '12E45'];
const moment = new Date('2026-12-21T15:30:00Z');
const write = async (format) =>
  Buffer.from(
    (
      await writeSheet(
        'list',
        format,
        ['Text', 'Days', 'When'],
        texts.map((text) => [text, -3, moment]),
      )
    ).base64,
    'base64',
  );

test('in CSV no cell begins as a formula does, and a serial is not taken for a number', async () => {
  const file = await write('csv');
  const [, ...rows] = parse(file, { bom: true });
  expect(file.toString('hex', 0, 3)).toBe('efbbbf');
  expect(rows.map(([text]) => text)).toEqual([
    "'=1+1",
    "'+63 2",
    "'-x",
    "'@SUM(A1)",
    "' =cmd",
    texts[5],
    '000123\t',
    '12E45\t',
  ]);
  expect(rows[0].slice(1)).toEqual(['-3', '2026-12-21 15:30']);
});

test('in xlsx text stays text, and the sheet holds no formula', async () => {
  const file = await write('xlsx');
  const [, ...rows] = await readSheet(file, { trim: false });
  expect(rows.map(([text]) => text)).toEqual(texts);
  expect([rows[0][1], Math.round(rows[0][2].getTime() / 60_000)]).toEqual([-3, moment.getTime() / 60_000]);
  expect(Buffer.from(unzipSync(file)['xl/worksheets/sheet1.xml']).toString()).not.toMatch(/<f[ >]/);
});
