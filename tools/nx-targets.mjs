// An Nx plugin that gives every project a `test` and a `lint` target. What they depend on is in nx.json.
import { dirname } from 'node:path';

const targets = {
  // The project's share of `npm test`. Nx has built what it needs, so `pretest` is skipped.
  test: { command: 'npm test --silent --ignore-scripts -- --passWithNoTests ./{projectRoot}/' },
  lint: { command: 'node tools/check-imports.mjs {projectRoot} && eslint --max-warnings 0 {projectRoot}' },
};

/** @type {import('nx/src/devkit-exports').CreateNodes} */
export const createNodes = [
  '**/project.json',
  (files) =>
    files.map((file) => [file, { projects: { [dirname(file)]: { targets: structuredClone(targets) } } }]),
];
