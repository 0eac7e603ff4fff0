// Checks that imports point down. Usage, from the workspace's root: node tools/check-imports.mjs [FOLDER…]
import { cruise } from 'dependency-cruiser';
import extractTsConfig from 'dependency-cruiser/config-utl/extract-ts-config';
import { relative } from 'node:path';
import config from '../.dependency-cruiser.js';
import { folderCircles } from './folder-circles.mjs';

const named = process.argv.slice(2).map((folder) => relative('.', folder));
const folders =
  named.length > 0 && !named.includes('')
    ? named
    : ['apps', 'libs', 'services', 'workflows', 'tests', 'tools'];
/** Imports are followed into other projects, whose faults are their own. */
const isChecked = (/** @type {string} */ file) => folders.some((folder) => file.startsWith(`${folder}/`));

const { options } = config;
const { output } = await cruise(
  folders,
  { ...options, validate: true, ruleSet: config },
  options?.enhancedResolveOptions,
  { tsConfig: extractTsConfig('tsconfig.base.json') },
);
const { modules, summary } = /** @type {import('dependency-cruiser').ICruiseResult} */ (output);

const imports = modules
  .filter(({ source }) => isChecked(source))
  .flatMap(({ source, dependencies }) =>
    dependencies.map(({ resolved }) => ({ from: source, to: resolved })),
  );
const faults = [
  ...summary.violations
    .filter(({ from }) => isChecked(from))
    .map(({ rule, from, to, cycle, via }) => {
      const way = (cycle ?? via)?.map(({ name }) => name) ?? [to];
      return `${rule.name}: ${[from, ...way].join(' → ')}`;
    }),
  ...folderCircles(imports).map(({ entries, steps }) =>
    [
      `no-circle-of-folders: ${[...entries, entries[0]].join(' → ')}`,
      ...steps.map(({ from, to }) => `  ${from} imports ${to}`),
    ].join('\n'),
  ),
];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
