import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const uses = (...names) => names.map((name) => `export * from '${name}';\n`).join('');
const frameworks = ['@temporalio/client', 'typeorm', 'kafkajs', '@nestjs/common'];

/** A made-up workspace, with a project for each kind of fault. */
const tree = {
  'tsconfig.base.json': JSON.stringify({
    compilerOptions: {
      paths: { '@nross/heavy': ['./libs/heavy/index.ts'], '@nross/files': ['./libs/files/a.ts'] },
    },
  }),
  ...Object.fromEntries(frameworks.map((name) => [`node_modules/${name}/index.js`, ''])),

  'libs/files/a.ts': uses('./b'),
  'libs/files/b.ts': "import type { A } from './a';",

  'libs/siblings/a/one.ts': uses('../b/deep/one'),
  'libs/siblings/a/two.ts': '',
  'libs/siblings/b/deep/one.ts': '',
  'libs/siblings/b/two.ts': "import type { A } from '../a/two';",

  'libs/parent/loose.ts': uses('./a/one'),
  'libs/parent/a/one.ts': '',
  'libs/parent/a/two.ts': uses('../loose'),

  'libs/lost/index.ts': uses('./missing'),

  'libs/heavy/index.ts': uses(...frameworks),
  'apps/workstation/server.ts': uses('@nross/heavy'),

  'services/sound/index.ts': uses('./a/one', './b/one', '@nross/heavy', '@nross/files'),
  'services/sound/a/one.ts': uses('../b/one', '../settings'),
  'services/sound/b/one.ts': uses('../settings'),
  'services/sound/b/one.test.ts': uses('../index'),
  'services/sound/b/one.spec.ts': uses('../index'),
  'services/sound/settings.ts': '',
};

const root = mkdtempSync(join(tmpdir(), 'nross-imports-'));
function check(...folders) {
  const command = [resolve('tools/check-imports.mjs'), ...folders];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
  return { status, faults: stderr.split('\n').filter((line) => /^\S/.test(line)) };
}

let found;
beforeAll(() => {
  for (const [file, text] of Object.entries(tree)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  found = check('apps', 'libs', 'services');
});
afterAll(() => rmSync(root, { recursive: true }));

test.each([
  [
    'two files that import each other, if only for a type',
    'no-circle-of-files: libs/files/a.ts → libs/files/b.ts → libs/files/a.ts',
  ],
  [
    'two folders that import each other through different files',
    'no-circle-of-folders: libs/siblings/a/ → libs/siblings/b/ → libs/siblings/a/',
  ],
  [
    'a folder and a file beside it that import each other',
    'no-circle-of-folders: libs/parent/a/ → libs/parent/loose.ts → libs/parent/a/',
  ],
  ['an import that leads nowhere', 'no-unresolved-import: libs/lost/index.ts → ./missing'],
  ...frameworks.map((name) => [
    `a workstation that reaches ${name} through a library`,
    `workstation-stays-small: apps/workstation/server.ts → libs/heavy/index.ts → node_modules/${name}/index.js`,
  ]),
])('lint refuses %s', (_, fault) => {
  expect(found.faults).toContain(fault);
  expect(found.status).toBe(1);
});

test('a project whose imports point down passes by itself, though it uses one that does not', () => {
  expect(check('services/sound')).toEqual({ status: 0, faults: [] });
});
