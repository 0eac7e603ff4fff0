import { packageRoot } from '@nross/machine';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const folder = join(packageRoot(), 'tests', 'histories');

/** Oldest first. */
export const setNames = () =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl.gz'))
    .sort();

/** A set has one history a line, in Temporal's JSON format, with payloads that are not sealed. */
export function readSet(name) {
  return String(gunzipSync(readFileSync(join(folder, name))))
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function addSet(recordings, { replaceLatest }) {
  mkdirSync(folder, { recursive: true });
  const latest = setNames().at(-1);
  const lines = recordings.map(({ history, ...names }) =>
    JSON.stringify({ ...names, history: JSON.parse(historyToJSON(history)) }),
  );
  const name = `${new Date().toISOString().replace(/:|\.\d+/g, '')}.jsonl.gz`;
  writeFileSync(join(folder, name), gzipSync(lines.join('\n'), { level: 9 }), { flag: 'wx' });
  if (replaceLatest && latest) rmSync(join(folder, latest));
}
