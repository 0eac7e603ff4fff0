import { packageRoot } from '@nross/machine';
import { type History, historyToJSON } from '@temporalio/common/proto-utils';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const folder = join(packageRoot(), 'tests', 'histories');

interface Recording {
  workflow: string;
  workflowId: string;
  history: History;
}

/** Oldest first. */
export const setNames = () =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl.gz'))
    .sort();

/** A set has one history a line, in Temporal's JSON format, with payloads that are not sealed. */
export function readSet(name: string): Recording[] {
  return String(gunzipSync(readFileSync(join(folder, name))))
    .split('\n')
    .map((line) => JSON.parse(line) as Recording);
}

export function addSet(recordings: Recording[], { replaceLatest }: { replaceLatest: boolean }): void {
  mkdirSync(folder, { recursive: true });
  const latest = setNames().at(-1);
  const lines = recordings.map(({ history, ...names }) =>
    JSON.stringify({ ...names, history: JSON.parse(historyToJSON(history)) as unknown }),
  );
  const name = `${new Date().toISOString().replace(/:|\.\d+/g, '')}.jsonl.gz`;
  writeFileSync(join(folder, name), gzipSync(lines.join('\n'), { level: 9 }), { flag: 'wx' });
  if (replaceLatest && latest) rmSync(join(folder, latest));
}
