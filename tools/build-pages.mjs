// Builds one React application: node tools/build-pages.mjs SOURCE_FOLDER OUTPUT_NAME BASE_PATH
import react from '@vitejs/plugin-react';
import { resolve } from 'node:path';
import { build } from 'vite';

const [root, name = '', base] = process.argv.slice(2);

await build({
  root,
  base,
  configFile: false,
  logLevel: 'warn',
  plugins: [react()],
  resolve: { tsconfigPaths: true },
  // The server puts a new nonce in its place on every request.
  html: { cspNonce: '%NONCE%' },
  build: {
    outDir: resolve('dist', name),
    emptyOutDir: true,
    license: { fileName: 'LICENSES.md' },
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
  },
});
