import {
  parse,
  serviceNames,
  type Api,
  type AnyOperation,
  type Input,
  type lookups,
  type Output,
  type ServiceName,
} from '@nross/contracts';
import type { Caller, Neighbour } from '@nross/platform';

type Callable = typeof lookups & Api;

/** What the other services answer, by operation. No service imports another, in its tests either. */
export type StandIns = {
  [N in keyof Callable]?: (
    input: Input<Callable[N]>,
    caller?: Caller,
  ) => Output<Callable[N]> | Promise<Output<Callable[N]>>;
};

/** Both the question and the answer must fit the contract, so that a stand-in cannot drift from the real service. */
export function neighboursFrom(standIns: StandIns): Map<ServiceName, Neighbour> {
  async function perform({ name, kind, input, output }: AnyOperation, raw: unknown, caller?: Caller) {
    const answer = standIns[name as keyof Callable];
    if (!answer) throw new Error(`The test gives no stand-in for ${name}.`);
    // A person's bad input is refused, as its owner would. A service's is a bug.
    const question = kind === 'endpoint' ? parse(input, raw) : input.parse(raw);
    return output.parse(await answer(question as never, caller));
  }
  return new Map(serviceNames.map((name) => [name, { perform }]));
}
