// Bundles the `nross` command, with every service in it. Packages stay outside, in node_modules.
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

rmSync('dist/chunks', { recursive: true, force: true });
await build({
  input: { nross: 'apps/cli/src/main.ts' },
  platform: 'node',
  tsconfig: 'tsconfig.base.json',
  external: (id) => /^[@\w]/.test(id) && !/^(@nross\/|@oxc-project\/|apps\/)/.test(id),
  transform: { target: 'node20' },
  output: { dir: 'dist', chunkFileNames: 'chunks/[name]-[hash].js', keepNames: true },
});
chmodSync('dist/nross.js', 0o755);
