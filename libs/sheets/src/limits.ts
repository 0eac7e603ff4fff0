import { Refusal } from '@nross/policy';

export const mostRows = 50_000;
export const mostColumns = 200;
/** The header is looked for in this many rows, below any title. */
export const mostTitleRows = 30;

/** A sheet's cells as text. Row 1 is at index 0, as empty rows are kept. */
export type Grid = string[][];

const remedy = 'Split it into smaller files.';
export const tooLarge = (what = 'The file') =>
  new Refusal('too-large', `${what} is larger than 10 MB.`, { remedy });
export const tooLong = () => new Refusal('too-large', 'The file has more than 50,000 rows.', { remedy });

export function unreadable(detail: string): Refusal {
  return new Refusal('unreadable-file', detail);
}

export interface RowFault {
  row: number;
  column: string;
  cause: string;
}

/** Refuses a file for all its faults at once, if it has any. */
export function refuseRows(faults: RowFault[]): void {
  if (faults.length === 0) return;
  const errors = faults
    .toSorted((a, b) => a.row - b.row)
    .map(({ row, column, cause }) => ({
      field: `rows.${row}.${column}`,
      message: `Row ${row}, column ${column}: ${cause}`,
    }));
  const rows = new Set(faults.map(({ row }) => row)).size;
  throw new Refusal('invalid-input', `The file has faults in ${rows} ${rows === 1 ? 'row' : 'rows'}.`, {
    errors,
    remedy: 'Nothing was imported. Correct the file and try again.',
  });
}
