import { Refusal, type Problem } from '@nross/policy';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import createClient from 'openapi-fetch';
import type { components, paths } from './schema.gen';

export type Schemas = components['schemas'];
export type Task = Schemas['Task'];
export type User = Schemas['User'];
export type Participant = Schemas['Participant'];
export type ChangeRequest = Schemas['ChangeRequest'];

export const baseUrl = '/api/v1';
export const client = createClient<paths>({ baseUrl });

/** The idempotency keys of calls that got no clear answer, so that sending one again cannot do it twice. */
const unanswered = new Map<string, string>();

client.use({
  async onRequest({ request }) {
    // Reads do not keep a session alive. Only a person at the keyboard does (see `IdleWarning`).
    if (request.method === 'GET' && !request.url.endsWith('/session'))
      request.headers.set('x-nross-background', 'true');
    if (request.method !== 'POST' || !/\/(requests|tasks|token-reports)\b/.test(request.url)) return;
    const call = `${request.url} ${await request.clone().text()}`;
    const key = unanswered.get(call) ?? crypto.randomUUID();
    unanswered.set(call, key);
    request.headers.set('idempotency-key', key);
  },
  onResponse({ request, response }) {
    const answered = response.status < 500 && request.headers.get('idempotency-key');
    for (const [call, key] of unanswered) if (key === answered) unanswered.delete(call);
  },
});

type Call<T> = Promise<{ data?: T; error?: unknown }>;

/** A call's result. A refusal is thrown. */
export async function send<T>(call: Call<T>): Promise<T> {
  const { data, error } = await call;
  if (data !== undefined) return data;
  throw typeof error === 'object' ? Refusal.from(error as Problem) : new Error('No answer');
}

export interface ReadOptions {
  /** Reads again this often. */
  seconds?: number | undefined;
  /** Keeps showing the last data while those of a new key load. */
  keep?: boolean;
  enabled?: boolean;
}

export function useRead<T>(
  key: unknown[],
  call: () => Call<T>,
  { seconds, keep = false, enabled = true }: ReadOptions = {},
) {
  return useQuery({
    queryKey: key,
    queryFn: () => send(call()),
    enabled,
    refetchInterval: seconds ? seconds * 1000 : false,
    placeholderData: keep ? keepPreviousData : undefined,
  });
}

/** Every entry of a paged list. */
export async function everyPage<T>(
  page: (query: { page: number; pageSize: number }) => Call<{ items: T[]; total: number }>,
) {
  const data: T[] = [];
  for (let number = 1; ; number++) {
    const { items, total } = await send(page({ page: number, pageSize: 500 }));
    data.push(...items);
    if (items.length === 0 || data.length >= total) return { data };
  }
}
