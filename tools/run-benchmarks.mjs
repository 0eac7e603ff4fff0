// Bundles the benchmarks, so that they run on plain Node and not inside Jest. Arguments name the ones to run.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';

const bundle = resolve('.nx/benchmarks/main.mjs');
await build({
  input: 'tests/benchmarks/main.ts',
  platform: 'node',
  tsconfig: 'tsconfig.base.json',
  external: (id) => /^[@\w]/.test(id) && !/^(@nross\/|@oxc-project\/|tests\/)/.test(id),
  treeshake: { moduleSideEffects: false },
  output: { file: bundle, codeSplitting: false },
});
await import(pathToFileURL(bundle).href);
