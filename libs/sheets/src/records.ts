import { foldLetters, largestFile } from '@nross/policy';
import {
  mostRows,
  mostTitleRows,
  refuseRows,
  tooLarge,
  tooLong,
  unreadable,
  type Grid,
  type RowFault,
} from './limits';
import { readText } from './text-files';
import { readSheets } from './workbooks';

/** Thrown by a column's reader. The row and the column are added to it. */
export class BadCell extends Error {}

export interface Column<T> {
  /** The heading in our templates, then others that people use. Case, spaces and punctuation do not matter. */
  headings: [string, ...string[]];
  /** What an empty cell means. Without it, the column and each of its cells are required. */
  otherwise?: () => T;
  unique?: boolean;
  /** Makes the reader of this column's cells, knowing all of them. */
  reader: (cells: string[]) => (text: string) => T;
}

type Columns = Record<string, Column<unknown>>;
type ValuesOf<C extends Columns> = { [K in keyof C]: C[K] extends Column<infer T> ? T : never };

/** A row's values, with its number in the file. */
export interface Entry<T> {
  row: number;
  values: T;
}

const headingKey = (text: string) =>
  foldLetters(text.slice(0, 200)).replace(/\(.*?\)|\[.*?\]|[^a-z0-9]/g, '');
const isBlank = (text: string) => /^(|n\/a|n\.a\.?|none|null|nmn|[-–—]+)$/i.test(text);

/** Removes what spreadsheets and pasting add around a value: odd spaces, invisible marks, and Excel's ways of forcing text. */
function tidy(cell = ''): string {
  return cell
    .replace(/[\u00ad\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/^'(?=[\d=+@-])/, '')
    .normalize('NFC');
}

/** Reads a CSV or xlsx file by its headings. It gives every row, or a refusal with every fault. */
export async function readEntries<C extends Columns>(
  bytes: Buffer,
  columns: C,
): Promise<Entry<ValuesOf<C>>[]> {
  const keys = new Map(
    Object.entries(columns).flatMap(([key, { headings }]) =>
      headings.map((heading) => [headingKey(heading), key]),
    ),
  );
  const keysIn = (row: string[]) => row.map((cell) => keys.get(headingKey(cell)));
  const fits = (grid: Grid) =>
    grid.slice(0, mostTitleRows).map((row) => new Set(keysIn(row).filter(Boolean)).size);
  const grid = await chooseGrid(bytes, (top) => Math.max(0, ...fits(top)));

  const headerAt = Math.max(fits(grid).indexOf(Math.max(...fits(grid))), 0);
  const header = (grid[headerAt] ?? []).map((cell) => tidy(cell));
  const found = keysIn(header);
  refuseRows(headerFaults(columns, found, headerAt + 1));

  // In place, because a second grid of 50,000 rows would double the memory.
  for (const cells of grid) cells.forEach((cell, at) => (cells[at] = tidy(cell)));
  const repeatsHeader = (cells: string[]) =>
    cells.length === header.length && cells.every((cell, at) => cell === header[at]);
  const rows = grid
    .map((cells, index) => ({ row: index + 1, cells }))
    .slice(headerAt + 1)
    // A header that is repeated on each printed page is no entry.
    .filter(({ cells }) => cells.some(Boolean) && !repeatsHeader(cells));
  if (rows.length > mostRows) throw tooLong();
  if (rows.length === 0) throw unreadable(`There is nothing below the headings in row ${headerAt + 1}.`);

  const faults = rows.flatMap(({ row, cells }): RowFault[] => {
    const cause = 'this value has no heading. Put quotation marks around any value that holds a comma.';
    return cells.slice(header.length).some(Boolean)
      ? [{ row, column: String(header.length + 1), cause }]
      : [];
  });
  const entries = rows.map(({ row }): Entry<Record<string, unknown>> => ({ row, values: {} }));
  for (const [key, column] of Object.entries(columns)) {
    const at = found.indexOf(key);
    const cells = rows.map(({ cells: all }) => all[at] ?? '').map((text) => (isBlank(text) ? '' : text));
    faults.push(...fill(entries, key, column, cells, header[at] ?? column.headings[0]));
  }
  refuseRows(faults);
  return entries as Entry<ValuesOf<C>>[];
}

async function chooseGrid(bytes: Buffer, fit: (top: Grid) => number): Promise<Grid> {
  if (bytes.length > largestFile) throw tooLarge();
  if (bytes.length === 0) throw unreadable('The file is empty.');
  const start = bytes.toString('hex', 0, 4);
  if (start === 'd0cf11e0') throw unreadable('This is an old Excel file (.xls), or one with a password.');
  if (!start.startsWith('504b')) return readText(bytes, fit);

  const [best = [], next] = (await readSheets(bytes)).sort((a, b) => fit(b) - fit(a));
  if (next && next.length > 1 && fit(next) > 0 && fit(next) === fit(best))
    throw unreadable('More than one sheet has these headings. Keep only the one to import.');
  return best;
}

function headerFaults(columns: Columns, found: (string | undefined)[], row: number): RowFault[] {
  return Object.entries(columns).flatMap(([key, { headings, otherwise }]) => {
    const count = found.filter((one) => one === key).length;
    if (count > 1)
      return [{ row, column: headings[0], cause: 'two columns have a heading that means this.' }];
    return count === 0 && !otherwise
      ? [{ row, column: headings[0], cause: 'there is no column with this heading.' }]
      : [];
  });
}

const high = '[\\u0080-\\u00ff\\u0152-\\u0192\\u2013-\\u2122]';
/** A lost letter, UTF-8 that was read as Windows-1252, or another script's code page read so. */
const garbled = new RegExp(`\\uFFFD|[ÃÂ][\\u0080-\\u00bf\\u0152-\\u0192\\u2018-\\u2122]|${high}{4}`);

/** Reads one column into the entries, and returns its faults. */
function fill(
  entries: Entry<Record<string, unknown>>[],
  key: string,
  column: Column<unknown>,
  cells: string[],
  heading: string,
): RowFault[] {
  const read = column.reader(cells);
  const firstRows = new Map<unknown, number>();
  return entries.flatMap(({ row, values }, index) => {
    const text = cells[index] ?? '';
    try {
      if (!text && !column.otherwise) throw new BadCell('this is empty.');
      if (garbled.test(text)) {
        throw new BadCell(
          `“${text.slice(0, 60)}” has letters garbled by the file’s encoding. Retype them, and save the file as CSV UTF-8 or xlsx.`,
        );
      }
      values[key] = text ? read(text) : column.otherwise?.();
      const first = column.unique && text ? firstRows.get(values[key]) : undefined;
      if (first) throw new BadCell(`${String(values[key])} is in row ${first} too.`);
      if (column.unique) firstRows.set(values[key], row);
      return [];
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
      return [{ row, column: heading, cause: error.message }];
    }
  });
}
