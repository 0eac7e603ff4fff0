// Bundles the workflows for Temporal's sandbox. Every run evaluates the bundle afresh, so what they do not use is shaken out first.
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build } from 'rolldown';

const shaken = resolve('.nx/workflows.mjs');
await build({
  input: 'workflows/src/workflows.ts',
  tsconfig: 'tsconfig.base.json',
  external: ['@temporalio/workflow', 'luxon', 'zod'],
  treeshake: { moduleSideEffects: false },
  output: { file: shaken, keepNames: true },
});
const { code } = await bundleWorkflowCode({
  workflowsPath: shaken,
  // It runs before the sandbox freezes its globals.
  preloadModules: [resolve('workflows/src/preload.js')],
  logger: new DefaultLogger('WARN'),
});
await mkdir('dist', { recursive: true });
await writeFile('dist/workflows.js', code);
