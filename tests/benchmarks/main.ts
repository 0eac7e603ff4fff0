import { cpus } from 'node:os';
import { decisions, logins } from './access';
import { footprint } from './footprint';
import { imports } from './imports';
import { lists } from './lists';
import { requests } from './paperwork';
import { startSandbox } from './sandbox';
import { crl, ocsp } from './status';

const onOneSandbox = { decisions, logins, requests, ocsp, crl, lists };
const standalone = { imports, footprint };

const named = process.argv.slice(2);
const known = Object.keys({ ...onOneSandbox, ...standalone });
if (named.some((name) => !known.includes(name))) {
  console.error(`The benchmarks are: ${known.join(', ')}.`);
  process.exit(1);
}
const chosen = (benchmarks) =>
  Object.entries(benchmarks).flatMap(([name, run]) =>
    named.length === 0 || named.includes(name) ? run : [],
  );

const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
function print(rows) {
  for (const { work, ours, peer, atLeast, atMost, note } of rows) {
    const ratio = ours / peer;
    const [target, holds] = atLeast
      ? [`${atLeast}× or more`, ratio >= atLeast]
      : [`${atMost}× or less`, ratio <= atMost];
    const cells = [
      note ? `${work} (${note})` : work,
      figure(ours),
      figure(peer),
      `${ratio.toFixed(2)}×`,
      target,
      holds ? 'yes' : 'NO',
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| Work | Ours | Peer | Ratio | Target | Holds |\n| --- | --- | --- | --- | --- | --- |');
if (chosen(onOneSandbox).length > 0) {
  const sandbox = await startSandbox();
  try {
    for (const run of chosen(onOneSandbox)) print(await run(sandbox));
  } finally {
    await sandbox.stop();
  }
}
for (const run of chosen(standalone)) print(await run());
process.exit(0);
