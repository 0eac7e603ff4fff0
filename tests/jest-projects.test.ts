import { expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SearchSource } from 'jest';

const { configs } = JSON.parse(
  execFileSync(process.execPath, ['node_modules/jest/bin/jest.js', '--showConfig']),
);
const nameOf = ({ displayName }) => displayName.name;

test('every test file belongs to exactly one Jest project', () => {
  const searches = configs.map((config) => [nameOf(config), new SearchSource({ config })]);
  const owners = ['apps', 'deploy', 'libs', 'services', 'tests', 'tools', 'workflows']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => /\.(test|spec)\.[cm]?[jt]sx?$/.test(file))
    .map((file) => ({
      file,
      projects: searches.flatMap(([name, search]) =>
        search.isTestFilePath(join(process.cwd(), file)) ? name : [],
      ),
    }));

  expect(owners).toContainEqual({ file: 'tests/jest-projects.test.ts', projects: ['unit'] });
  expect(owners.filter(({ projects }) => projects.length !== 1)).toEqual([]);
});

test('npm run test:all runs every Jest project once, except the one that has a script of its own', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const selected = [scripts.test, readFileSync('tools/run-tests.sh', 'utf8'), scripts['test:install']]
    .flatMap((script) => [...script.matchAll(/--selectProjects((?: \w[\w-]*)+)/g)])
    .flatMap(([, names]) => names.trim().split(' '));

  expect(selected.sort()).toEqual(configs.map(nameOf).sort());
});
