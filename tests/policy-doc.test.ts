import { expect, test } from '@jest/globals';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => readFileSync(join(root, file), 'utf8');
const page = read('docs/policy.md');

test('every test that docs/policy.md names exists, in the file that it links to', () => {
  const cited = [...page.matchAll(/\[([^\]]+)\]\(\.\.\/([^)]+\.(?:test|spec)\.ts)\)/g)];
  const declares = (file, name) =>
    existsSync(join(root, file)) &&
    read(file)
      .replace(/test\(\s+/g, 'test(')
      .includes(`test('${name}',`);
  expect(cited.length).toBeGreaterThan(100);
  expect(cited.filter(([, name, file]) => !declares(file, name)).map(([link]) => link)).toEqual([]);
});

test('every clause that the code cites is in docs/policy.md', () => {
  const sources = ['apps', 'libs', 'services', 'workflows'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => /\.tsx?$/.test(name))
      .map((name) => read(join(folder, name))),
  );
  const clauses = new Set(sources.flatMap((source) => source.match(/\b[ABC](\.\d+)+/g) ?? []));
  expect(clauses.size).toBeGreaterThan(50);
  expect([...clauses].filter((clause) => !page.includes(`| ${clause} |`))).toEqual([]);
});
