import { basename } from 'node:path';

/** The longest files go first, so that no worker idles at the end. `officers` changes who works at BTr, so it goes last. */
const ranks = {
  'event-transport': -3,
  invariants: -3,
  journeys: -3,
  pages: -3,
  overtaking: -2,
  certificates: -1,
  officers: 1,
};
const rankOf = ({ path }) => ranks[basename(path, '.test.ts')] ?? 0;
const projectOf = ({ context }) => context.config.displayName?.name ?? '';

/** The same order on every machine, whatever ran there before: by project, so `browser` is before `end-to-end`. */
export default class Sequencer {
  sort(tests) {
    return tests.toSorted(
      (a, b) =>
        projectOf(a).localeCompare(projectOf(b)) || rankOf(a) - rankOf(b) || a.path.localeCompare(b.path),
    );
  }

  cacheResults() {}
}
