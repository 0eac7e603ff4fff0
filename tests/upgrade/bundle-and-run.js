// The process that run-against.js starts. Rolldown does not work inside Jest.
import { readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';

/** Code moves between these from release to release, so the scripts import it from `#product`, which is all of them. */
const packages = [
  'cli',
  'contracts',
  'gateway',
  'installation',
  'installation/start',
  'platform',
  'sandbox',
  'workstation',
];

function productIn({ root, unexported = {} }) {
  const { paths } = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;
  const from = (file) => `from ${JSON.stringify(join(root, file))};`;
  const product = [
    ...packages.flatMap((name) => paths[`@nross/${name}`] ?? []).map((file) => `export * ${from(file)}`),
    ...Object.entries(unexported).map(([file, names]) => `export { ${names} } ${from(file)}`),
    `export * as workflows ${from('workflows/src/workflows.ts')}`,
  ];
  return {
    name: 'product',
    resolveId: (id) => (id === '#product' ? id : paths[id] && join(root, paths[id][0])),
    load: (id) => (id === '#product' ? product.join('\n') : undefined),
    transform(code, id) {
      const names = unexported[relative(root, id)];
      return names && code.replace(new RegExp(`^const (${names.join('|')})\\b`, 'gm'), 'export $&');
    },
  };
}

const [version, input] = [JSON.parse(process.argv[2]), process.argv[3]];
// Under that root, so that Node finds the packages of its lock file.
const file = join(version.root, '.nx', 'upgrade', basename(input));
await build({
  input,
  platform: 'node',
  tsconfig: join(version.root, 'tsconfig.base.json'),
  plugins: [productIn(version)],
  external: (id) => /^[@\w]/.test(id) && !/^(@nross\/|@oxc-project\/)/.test(id),
  treeshake: { moduleSideEffects: false },
  output: { file, codeSplitting: false },
});
process.argv.splice(2, 2);
await import(pathToFileURL(file).href);
