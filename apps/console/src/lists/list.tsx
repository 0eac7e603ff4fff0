import { Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Empty, Loaded } from '@nross/ui';
import { useEffect, useState, type ReactNode } from 'react';
import { useRead } from '../api/client';
import { useParticipants } from '../api/reads';
import { Downloads } from '../files/downloads';
import { useMe } from '../session/me';
import { counted, type Option } from '../words';
import { useAddress } from '../address';
import { Rows, type Column } from './rows';

const pageSize = 25;

export interface Filter {
  name: string;
  label: string;
  options: Option[];
}

interface Props<T> {
  noun: string;
  load: (query: object) => Promise<{ data?: { items: T[]; total: number }; error?: unknown }>;
  keyOf: (row: T) => string | number;
  columns: (Column<T> | false)[];
  filters?: (Filter | false)[];
  /** Parameters that links from other pages may set, each with the words for it. */
  narrowings?: Record<string, (value: string) => string>;
  /** The API's default sort, where it is not that of the first column that sorts. */
  firstSort?: string;
  firstOrder?: 'asc' | 'desc';
  empty: string;
  seconds?: number;
  /** The exports that follow this list's filters: each one's name in the API, with the words for it. */
  exports?: Record<string, string>;
  /** Shown between the filters and the rows. */
  above?: (rows: T[]) => ReactNode;
}

/** A list that the server searches, filters, sorts and pages. */
export function List<T>({
  noun,
  load,
  keyOf,
  columns,
  narrowings = {},
  firstOrder = 'asc',
  empty,
  seconds,
  above,
  exports = {},
  ...props
}: Props<T>) {
  const { values, change, clear } = useAddress();
  const filters = (props.filters ?? []).filter((filter) => filter !== false);
  const narrowing = ['search', ...filters.map(({ name }) => name), ...Object.keys(narrowings)].filter(
    (name) => values[name],
  );
  const query = Object.fromEntries(
    [...narrowing, 'sort', 'order', 'page'].map((name) => [name, values[name]]),
  );
  const list = useRead([noun, query], () => load({ ...query, pageSize }), { seconds, keep: true });

  const sort =
    values.sort ?? props.firstSort ?? columns.flatMap((column) => (column && column.sort) || [])[0];
  const order = values.order ?? firstOrder;
  const onSort = (next: string) =>
    change({ sort: next, order: next === sort && order === 'asc' ? 'desc' : 'asc' });
  const page = Number(values.page ?? 1);
  const notes = Object.entries(narrowings).flatMap(([name, describe]) =>
    values[name] ? [describe(values[name])] : [],
  );

  return (
    <Stack className="card" gap="md">
      <Group align="flex-end" gap="sm" role="search">
        <Search value={values.search ?? ''} onSearch={(search) => change({ search }, true)} />
        {filters.map(({ name, label, options }) => (
          <NativeSelect
            key={name}
            label={label}
            flex="1 1 9rem"
            maw={{ sm: 260 }}
            data={[{ value: '', label: 'All' }, ...options]}
            value={values[name] ?? ''}
            onChange={(event) => change({ [name]: event.target.value })}
          />
        ))}
        {(narrowing.length > 0 || list.isError) && (
          <Button variant="subtle" onClick={clear}>
            Clear filters
          </Button>
        )}
      </Group>
      {notes.length > 0 && <Text size="sm">Only {notes.join(' and ')}.</Text>}
      <Loaded query={list}>
        {({ items, total }) => (
          <>
            {above?.(items)}
            {items.length > 0 ? (
              <Rows
                label={`${noun}s`}
                rows={items}
                keyOf={keyOf}
                columns={columns}
                sorting={{ sort, order, onSort }}
              />
            ) : (
              <Empty>{narrowing.length > 0 || total > 0 ? `No ${noun} matches.` : empty}</Empty>
            )}
            <Pager noun={noun} page={page} total={total} onPage={(next) => change({ page: String(next) })} />
            {total > 0 &&
              Object.entries(exports).map(([name, label]) => (
                <Downloads
                  key={name}
                  label={label}
                  path={`/exports/${name}`}
                  query={{ ...query, page: undefined }}
                />
              ))}
          </>
        )}
      </Loaded>
    </Stack>
  );
}

function Search({ value, onSearch }: { value: string; onSearch: (text: string) => void }) {
  const [text, setText] = useState(value);
  const later = useDebouncedCallback(onSearch, 300);
  useEffect(() => setText((typed) => (typed.trim() === value ? typed : value)), [value]);
  return (
    <TextInput
      type="search"
      label="Search"
      flex="2 1 12rem"
      maw={340}
      maxLength={120}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        later(target.value.trim());
      }}
    />
  );
}

function Pager({
  noun,
  page,
  total,
  onPage,
}: {
  noun: string;
  page: number;
  total: number;
  onPage: (page: number) => void;
}) {
  const last = Math.max(Math.ceil(total / pageSize), 1);
  const paged = last > 1 || page > 1;
  return (
    <Group justify="space-between">
      <Text size="sm" c="dimmed" role="status">
        {total > 0 && counted(total, noun)}
        {paged && `, page ${page} of ${last}`}
      </Text>
      {paged && (
        <Group gap="xs">
          <Button
            variant="default"
            size="xs"
            disabled={page <= 1}
            onClick={() => onPage(Math.min(page - 1, last))}
          >
            Previous
          </Button>
          <Button variant="default" size="xs" disabled={page >= last} onClick={() => onPage(page + 1)}>
            Next
          </Button>
        </Group>
      )}
    </Group>
  );
}

/** Only BTr chooses among participants. */
export function useParticipantFilter(): Filter | false {
  const { isOfficer } = useMe();
  const { data = [] } = useParticipants(isOfficer);
  return (
    isOfficer && {
      name: 'participantId',
      label: 'Participant',
      options: data.map(({ id, name }) => ({ value: id, label: name })),
    }
  );
}
