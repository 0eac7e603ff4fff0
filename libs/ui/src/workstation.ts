import type { WorkstationApi, WorkstationInput, WorkstationOutput } from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';

/** Calls the workstation software on this machine. `origin` is empty for a page that came through it. */
export async function callWorkstation<N extends keyof WorkstationApi>(
  origin: string,
  name: N,
  input: WorkstationInput<N>,
): Promise<WorkstationOutput<N>> {
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(input),
  };
  const response = await fetch(`${origin}/workstation/api/${name}`, request).catch(() => {
    throw new Refusal('unavailable', 'The workstation software on this computer does not answer.', {
      remedy: 'Start it, and try again.',
    });
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw Refusal.from(answer as Problem);
  return answer as WorkstationOutput<N>;
}
