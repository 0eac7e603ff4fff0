import { largestFile, Refusal } from '@nross/policy';
import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { mostColumns, mostRows, mostTitleRows, tooLarge, tooLong, unreadable, type Grid } from './limits';

/** Marks a number whose leading zeros may be only in its cell's format. */
export const paddedNumber = '\uE000';

/** Every sheet of an xlsx file. */
export async function readSheets(bytes: Buffer): Promise<Grid[]> {
  try {
    const parts = unpack(bytes);
    const text = (name: string) => Buffer.from(parts[name] ?? []).toString();
    for (const name of Object.keys(parts)) requireSmallGrid(text(name));
    const mark = /formatCode="0{2,}"/.test(text('xl/styles.xml')) ? paddedNumber : '';

    // The reader gets only what was measured here, and numbers keep every digit that was stored.
    const sheets = await readWorkbook(Buffer.from(zipSync(parts, { level: 0 })), {
      parseNumber: (digits) => digits + mark,
    });
    return sheets.map(({ data }) => data.map((row) => row.map(textOf)));
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : unreadable('The file is damaged, or is not an Excel workbook (.xlsx).');
  }
}

/** A part is never unpacked past the size that it declares, so the declared sizes bound the memory used. */
function unpack(bytes: Buffer) {
  let unpacked = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      unpacked += originalSize;
      if (unpacked > largestFile) throw tooLarge('Unpacked, the file');
      return /\.(xml|rels)$/.test(name);
    },
  });
}

/** One cell in a far corner would make the reader fill in all the cells before it. */
function requireSmallGrid(xml: string): void {
  for (const [, letters = '', digits = ''] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)([^"']{0,20})/g)) {
    if (!(Number(digits) <= mostRows + mostTitleRows))
      throw /^\d+$/.test(digits) ? tooLong() : new TypeError('Not a cell');
    const column = Array.from(letters.toUpperCase()).reduce(
      (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
      0,
    );
    if (column > mostColumns) throw unreadable(`The sheet has more than ${mostColumns} columns.`);
  }
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '#DATE' : cell.toISOString().slice(0, 10);
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
}
