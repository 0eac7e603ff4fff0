import { readFileSync, writeFileSync } from 'node:fs';

const fileOf = ({ version }) => new URL(`${version}.jsonl`, import.meta.url);

export function readSurface(release) {
  const lines = readFileSync(fileOf(release), 'utf8').trim().split('\n');
  return Object.fromEntries(lines.map((line) => JSON.parse(line)));
}

/** It never overwrites: what a release promised does not change. */
export function writeSurface(release, surface) {
  const lines = Object.entries(surface).map((entry) => `${JSON.stringify(entry)}\n`);
  writeFileSync(fileOf(release), lines.join(''), { flag: 'wx' });
}
