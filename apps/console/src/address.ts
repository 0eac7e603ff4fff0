import { useSearchParams } from 'react-router';

/** What a page shows is kept in its address, so that it can be bookmarked, shared, and gone back to. */
export function useAddress() {
  const [parameters, setParameters] = useSearchParams();
  const values: Record<string, string | undefined> = Object.fromEntries(parameters);
  const change = (changes: Record<string, string | undefined>, replace = false) => {
    const current = Object.fromEntries(new URLSearchParams(location.search));
    const merged = Object.entries<string | undefined>({ ...current, page: undefined, ...changes });
    setParameters(
      merged.filter((entry): entry is [string, string] => Boolean(entry[1])),
      { replace },
    );
  };
  return { values, change, clear: () => setParameters({}) };
}

/** A path with a query, less what is not given. */
export function address(path: string, query: Record<string, string | number | null | undefined>): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [[name, String(value)]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
