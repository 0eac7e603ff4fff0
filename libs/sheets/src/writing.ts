import { stringify } from 'csv-stringify/sync';
import writeWorkbook, { type Cell } from 'write-excel-file/node';

export type SheetFormat = 'csv' | 'xlsx';

/** A `Date` is shown by its UTC fields, so shift it to the wanted zone first. */
export type SheetValue = string | number | Date | null;

/** A file that opens correctly in Excel, and in which no cell runs as a formula. */
export async function writeSheet(
  name: string,
  format: SheetFormat,
  headings: string[],
  rows: SheetValue[][],
) {
  const [mediaType, content] =
    format === 'csv'
      ? [
          'text/csv; charset=utf-8',
          Buffer.from(
            stringify([headings, ...rows.map((row) => row.map(csvCell))], {
              bom: true,
              record_delimiter: '\r\n',
              quoted_match: /[\t;\r\n]/,
            }),
          ),
        ]
      : [
          'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
          await workbook(name, headings, rows),
        ];
  return { fileName: `${name}.${format}`, mediaType, base64: content.toString('base64') };
}

function csvCell(value: SheetValue): string | number {
  if (value instanceof Date) return value.toISOString().slice(0, 16).replace('T', ' ');
  if (typeof value !== 'string') return value ?? '';
  if (/^[\s]*[=+\-@＝＋－＠]/.test(value)) return `'${value}`;
  // CSV has no types. A trailing tab keeps Excel from taking a serial such as 00123 or 12E45 for a number.
  return /^\d+(E\d+)?$/i.test(value) ? `${value}\t` : value;
}

function workbook(name: string, headings: string[], rows: SheetValue[][]): Promise<Buffer> {
  const cellOf = (value: SheetValue): Cell => {
    if (value instanceof Date) return { value, type: Date, format: 'yyyy-mm-dd hh:mm', align: 'left' };
    return typeof value === 'number'
      ? { value, type: Number }
      : { value: value ?? '', type: String, format: '@' };
  };
  const widthOf = (value: SheetValue | undefined) =>
    value instanceof Date ? 16 : String(value ?? '').length;
  const columns = headings.map((heading, index) => ({
    width: Math.min(
      60,
      3 + rows.reduce((most, row) => Math.max(most, widthOf(row[index])), Math.max(heading.length, 14)),
    ),
  }));
  const header = headings.map((value): Cell => ({ value, type: String, fontWeight: 'bold' }));
  return writeWorkbook([header, ...rows.map((row) => row.map(cellOf))], {
    sheet: name.slice(0, 31),
    columns,
    stickyRowsCount: 1,
  }).toBuffer();
}
