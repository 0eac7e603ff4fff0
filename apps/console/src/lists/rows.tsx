import { UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowsSort, IconArrowUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';

export interface Column<T> {
  label: string;
  /** The API's name for sorting by this column. */
  sort?: string;
  cell: (row: T) => ReactNode;
}

export interface Sorting {
  sort: string | undefined;
  order: string;
  onSort: (sort: string) => void;
}

interface Props<T> {
  label: string;
  rows: T[];
  keyOf: (row: T, index: number) => string | number;
  /** A false entry is a column that this person does not get. */
  columns: (Column<T> | false)[];
  sorting?: Sorting;
}

export function Rows<T>({ label, rows, keyOf, columns: given, sorting }: Props<T>) {
  const columns = given.filter((column) => column !== false);
  return (
    <table className="rows" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <Heading key={column.label} label={column.label} sort={column.sort} sorting={sorting} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={keyOf(row, index)}>
            {columns.map((column) => (
              <td key={column.label} data-label={column.label}>
                <div>{column.cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Heading({
  label,
  sort,
  sorting,
}: {
  label: string;
  sort: string | undefined;
  sorting: Sorting | undefined;
}) {
  if (!sort || !sorting) return <th scope="col">{label}</th>;
  const direction = sorting.order === 'asc' ? 'ascending' : 'descending';
  const active = sorting.sort === sort;
  const Icon = active ? { ascending: IconArrowUp, descending: IconArrowDown }[direction] : IconArrowsSort;
  return (
    <th scope="col" aria-sort={active ? direction : undefined}>
      <UnstyledButton onClick={() => sorting.onSort(sort)}>
        {label}
        <Icon size={14} aria-hidden style={{ flex: 'none' }} />
      </UnstyledButton>
    </th>
  );
}
