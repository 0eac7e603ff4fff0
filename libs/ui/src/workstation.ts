import type {
  DeskApi,
  DeskInput,
  DeskOutput,
  WorkstationApi,
  WorkstationInput,
  WorkstationOutput,
} from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';
import { awaitPermission, whyUnanswered } from './loopback';

/** Calls the workstation software on this machine. `origin` is empty for a page that came through it. */
export async function callWorkstation<N extends keyof WorkstationApi>(
  origin: string,
  name: N,
  input: WorkstationInput<N>,
): Promise<WorkstationOutput<N>> {
  if (origin) await awaitPermission(origin);
  return (await post(origin, `api/${name}`, input)) as WorkstationOutput<N>;
}

/** For the workstation's own page. */
export const callDesk = <N extends keyof DeskApi>(name: N, input: DeskInput<N>) =>
  post('', `desk/${name}`, input) as Promise<DeskOutput<N>>;

async function post(origin: string, path: string, input: object): Promise<unknown> {
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(input),
  };
  const response = await fetch(`${origin}/workstation/${path}`, request).catch(async () => {
    throw await whyUnanswered(origin);
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw Refusal.from(answer as Problem);
  return answer;
}
