import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { generateKeyPairSync } from 'node:crypto';
import { exportFormat, hashOf, origin, signCheckpoint, verifyExport } from './index';

const newKey = () => generateKeyPairSync('ed25519').privateKey;
const [key, at] = [newKey(), '2026-12-21T00:00:00.000Z'];
const summaries = ['one', 'two', 'three', 'four', 'five', 'six'];

/** The header, entries 1 to 3, a checkpoint, the other entries, and the closing checkpoint. */
function exportOf(texts = summaries, signer = key) {
  const lines = [{ ...exportFormat, first: 1, previous: origin }];
  let hash = origin;
  texts.forEach((summary, index) => {
    const entry = { position: index + 1, summary, details: { b: 1, a: ['ñ'] } };
    lines.push({ entry, hash: (hash = hashOf(entry, hash)) });
    if (index === 2) lines.push({ checkpoint: signCheckpoint({ position: 3, hash, at }, signer) });
  });
  lines.push({ checkpoint: signCheckpoint({ position: texts.length, hash, at, first: 1 }, signer) });
  return lines;
}
const sound = exportOf();
const kept = signCheckpoint({ position: 6, hash: sound[7].hash, at }, key);
const verify = (lines, checkpoint) =>
  verifyExport(
    lines.map((line) => JSON.stringify(line)),
    checkpoint,
  );

test('an untouched export is sound, with or without a kept checkpoint', () => {
  expect(verify(sound)).toMatchObject({ sound: true, first: 1, last: 6 });
  expect(verify(sound, kept).sound).toBe(true);
  expect(verify(sound, sound[4].checkpoint).sound).toBe(true);
});

test('the hash of a known entry never changes', () => {
  // printf '%064d{"details":{"a":["ñ"],"b":1},"position":1,"summary":"one"}' 0 | sha256sum
  expect(sound[1].hash).toBe('a7b23259d587c3a0d1cbc493692b5dc602220e26841708372b70d672d8880646');
});

test.each([
  [
    'a changed entry',
    sound.with(5, { ...sound[5], entry: { ...sound[5].entry, summary: 'other' } }),
    'Entry 4 was changed.',
  ],
  [
    'a changed position',
    sound.with(2, { ...sound[2], entry: { ...sound[2].entry, position: 9 } }),
    'Entry 2 was changed.',
  ],
  ['a removed entry', sound.toSpliced(2, 1), 'Entry 2 was removed.'],
  ['the last entry removed', sound.toSpliced(7, 1), 'Entry 6 was removed.'],
  ['two entries swapped', sound.with(5, sound[6]).with(6, sound[5]), 'Entry 4 was reordered.'],
  ['a repeated entry', sound.toSpliced(2, 0, sound[1]), 'Entry 1 is repeated on line 3.'],
  [
    'a cut-off head',
    [{ ...sound[0], first: 2, previous: sound[1].hash }, ...sound.slice(2)],
    'Entry 1 was removed.',
  ],
  [
    'a file cut off at a checkpoint',
    sound.slice(0, 5),
    'The export is cut off after entry 3: its closing checkpoint is missing.',
  ],
  [
    'a chain made anew',
    exportOf(summaries.with(4, 'other')).with(8, sound[8]),
    'One of entries 4 to 6 was changed, and the chain made anew: it does not match the checkpoint on line 9.',
  ],
  [
    'a forged checkpoint',
    sound.with(4, { checkpoint: { ...sound[4].checkpoint, at: '2020-01-01T00:00:00.000Z' } }),
    'The checkpoint on line 5 was changed: its signature is wrong.',
  ],
])('the first fault is named: %s', (_, lines, fault) => {
  expect(verify(lines)).toEqual({ sound: false, fault });
});

test.each([
  ['a cut-off tail', exportOf(summaries.slice(0, 4)), /tail is cut off: the export ends at entry 4/],
  [
    'a log rewritten with its own key',
    exportOf(summaries.with(4, 'other')),
    /does not match the kept checkpoint/,
  ],
  ['a log signed with another key', exportOf(summaries, newKey()), /another key/],
])('only a checkpoint kept elsewhere catches %s', (_, lines, fault) => {
  expect(verify(lines).sound).toBe(true);
  expect(verify(lines, kept).fault).toMatch(fault);
});

test('no change to a letter or a digit of an export goes unnoticed', () => {
  const text = sound.map((line) => JSON.stringify(line)).join('\n');
  fc.assert(
    fc.property(fc.nat(text.length - 1), fc.constantFrom(...'05xZ'), (index, other) => {
      // The last character of base64 has bits that carry nothing.
      fc.pre(text[index] !== other && text[index + 1] !== '=');
      expect(verifyExport((text.slice(0, index) + other + text.slice(index + 1)).split('\n')).sound).toBe(
        false,
      );
    }),
    { seed: 2026, numRuns: 400 },
  );
});
