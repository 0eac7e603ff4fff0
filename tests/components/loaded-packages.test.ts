import { expect, test } from '@jest/globals';
import { nross } from '../support/nross-process.js';

const asModule = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
const reportImports = asModule(`
  import { writeSync } from 'node:fs';
  export function resolve(name, context, next) {
    if (context.parentURL && !context.parentURL.includes('/node_modules/')) writeSync(2, 'imports ' + name + '\\n');
    return next(name, context);
  }`);
const preload = asModule(
  `import { register } from 'node:module'; register(${JSON.stringify(reportImports)});`,
);

/** Lint reads the source, but the bundler decides what shares a chunk. */
async function importsOf(command) {
  const env = { ...process.env, NODE_OPTIONS: `--import=${preload}` };
  const { output } = await nross(command.split(' '), { env }).ended;
  return [...output.matchAll(/^imports (.+)$/gm)].map(([, name]) => name);
}

test.each([
  ['--help', 'commander'],
  ['workstation --gateway nowhere --ca nothing', 'fastify'],
])('the built "nross %s" loads nothing of Nest, TypeORM, Temporal or Kafka', async (command, needed) => {
  const imports = await importsOf(command);

  expect(imports).toContain(needed);
  expect(imports.filter((name) => /^(@nestjs|typeorm|@temporalio|kafkajs|pg$)/.test(name))).toEqual([]);
});
