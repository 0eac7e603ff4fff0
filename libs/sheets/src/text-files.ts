import { CsvError, parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { mostRows, mostTitleRows, tooLong, unreadable, type Grid } from './limits';

const delimiters = [',', ';', '\t', '|'];

function encodingOf(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('fffe') || start.startsWith('feff')) return 'utf-16';
  // UTF-16 without a byte-order mark shows as a zero beside each Latin letter.
  if (/^(..00){2}$/.test(start)) return 'utf-16le';
  if (/^(00..){2}$/.test(start)) return 'utf-16be';
  return start.startsWith('efbbbf') || isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** `fit` scores the top of a sheet, and the delimiter with the best score is the file's. */
export function readText(bytes: Buffer, fit: (top: Grid) => number): Grid {
  // Old tools end a file with Ctrl-Z, or pad it with zeros.
  // eslint-disable-next-line no-control-regex
  const text = iconv.decode(bytes, encodingOf(bytes)).replace(/(?<![\0\x1a])[\0\x1a]+$/, '');
  if (text.includes('\0')) throw unreadable('This is not a text file.');

  const read = (delimiter: string, to: number) =>
    parse(text, {
      delimiter,
      to,
      record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      max_record_size: 100_000,
      // The parser's own list has room for twice as many cells as most rows hold.
      on_record: (cells) => cells.slice(),
    });
  const score = (delimiter: string) => {
    // A fault below the header must not hide the header.
    for (let rows = mostTitleRows; rows > 0; rows--) {
      try {
        return fit(read(delimiter, rows));
      } catch {
        continue;
      }
    }
    return 0;
  };
  const scores = delimiters.map(score);
  const delimiter = delimiters[scores.indexOf(Math.max(...scores))] ?? ',';

  // Blank rows between the entries do not count against the limit, but there is an end to those too.
  const mostLines = 2 * mostRows + mostTitleRows;
  try {
    const grid = read(delimiter, mostLines + 1);
    if (grid.length > mostLines) throw tooLong();
    return grid;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? 'it is too long, or a quotation mark is never closed'
        : 'a quotation mark is out of place or never closed';
    throw unreadable(`Row ${Number(error.records) + 1}, column ${Number(error.index) + 1}: ${cause}.`);
  }
}
