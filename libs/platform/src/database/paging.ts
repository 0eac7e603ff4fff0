import type { ListQuery, Principal } from '@nross/contracts';
import { isOfficer, Refusal } from '@nross/policy';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';

export interface Listing<S extends string> {
  /** The SQL expressions that each sort orders by. */
  sorts: Record<S, string[]>;
  /** Breaks ties, so that pages do not overlap. */
  key: string;
  /** The columns in which each word of a search is looked for, ignoring case and accents. A large table keeps them `folded` in one indexed column. */
  searched: string[] | { folded: string };
  /** Columns and the values that they must have, where a value is given. */
  filters?: Record<string, string | undefined>;
}

/** Filters, searches, sorts and pages a query. Users' text reaches it only as parameters. */
export function narrow<T extends ObjectLiteral, S extends string>(
  rows: SelectQueryBuilder<T>,
  { search = '', sort, order, page, pageSize }: ListQuery<S>,
  { sorts, key, searched, filters = {} }: Listing<S>,
): SelectQueryBuilder<T> {
  Object.entries(filters).forEach(([column, value], index) => {
    if (value !== undefined) rows.andWhere(`${column} = :filter${index}`, { [`filter${index}`]: value });
  });
  const haystack = 'folded' in searched ? searched.folded : folded(`concat_ws(' ', ${searched.join(', ')} )`);
  (search.match(/\S+/g) ?? []).forEach((word, index) => {
    const pattern = `%${word.replace(/[\\%_]/g, '\\$&')}%`;
    rows.andWhere(`${haystack} LIKE ${folded(`:word${index}`)}`, { [`word${index}`]: pattern });
  });
  for (const expression of new Set([...sorts[sort], key]))
    rows.addOrderBy(expression, order === 'asc' ? 'ASC' : 'DESC');
  return rows.offset((page - 1) * pageSize).limit(pageSize);
}

export async function paged<T extends ObjectLiteral, S extends string>(
  rows: SelectQueryBuilder<T>,
  query: ListQuery<S>,
  listing: Listing<S>,
): Promise<{ items: T[]; total: number }> {
  const [items, total] = await narrow(rows, query, listing).getManyAndCount();
  return { items, total };
}

/** A first page that is not full holds everything, so there is no need to count. */
export function totalShownBy(items: unknown[], { page, pageSize }: ListQuery<string>): number | undefined {
  return page === 1 && items.length < pageSize ? items.length : undefined;
}

function folded(sql: string): string {
  return `lower(regexp_replace(normalize(${sql}, NFD), '[\\u0300-\\u036f]', '', 'g'))`;
}

/** The participant that a list is limited to: any or none for BTr, and always their own for anyone else. */
export function scopeOf(caller: Principal, wanted: string | undefined): string | undefined {
  if (isOfficer(caller)) return wanted;
  if (wanted && wanted !== caller.participantId)
    throw new Refusal('not-found', 'There is no such participant.');
  return caller.participantId;
}
