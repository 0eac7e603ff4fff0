import { beforeAll, expect, test } from '@jest/globals';
import { activities, parse } from '@nross/contracts';
import { packageRoot } from '@nross/machine';
import { idempotencyKeysOf } from '@nross/platform';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSet } from '@nross/testing/histories';

// A replay compares the names of activities, and not their input. So it would pass a workflow whose effects are no
// longer recognised as done, and which repeats them when it is resumed.

const releasedHistories = '2026-12-21T104036Z.jsonl.gz';
const keysIn = (file) =>
  readFileSync(new URL(file, import.meta.url), 'utf8')
    .trim()
    .split('\n');

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  shutdownSignals: [],
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
});

/** The changes that today's workflows ask for in the release's histories, as today's schemas read them. */
const calls = [];

beforeAll(async () => {
  const listener = {
    decode: async (payloads) => payloads,
    async encode(payloads) {
      for (const { data } of payloads) {
        const { name, input } = JSON.parse(Buffer.from(data ?? '').toString() || 'null') ?? {};
        if (input && activities[name]?.kind === 'change')
          calls.push({ name, input: parse(activities[name].input, input) });
      }
      return payloads;
    },
  };
  const options = {
    workflowBundle: { codePath: join(packageRoot(), 'dist', 'workflows.js') },
    dataConverter: { payloadCodecs: [listener] },
  };
  for await (const { error } of Worker.runReplayHistories(options, readSet(releasedHistories)))
    expect(error).toBeUndefined();
});

const keysOf = (change = (input) => input) =>
  calls.map(({ name, input }) => idempotencyKeysOf(name, change(input)));

/** Changes every object in a value, at any depth. */
function everywhere(value, change) {
  if (Array.isArray(value)) return value.map((entry) => everywhere(entry, change));
  if (typeof value !== 'object' || value === null) return value;
  return change(
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, everywhere(inner, change)])),
  );
}

test('every effect has the key that the first release gave it', () => {
  // The file is what the release's own code computes from those histories.
  expect(
    keysOf()
      .map(([, released]) => released)
      .sort(),
  ).toEqual(keysIn('released-keys.txt'));
});

test('a new default in any schema changes neither key', () => {
  // These are passed on as they were sent, and no schema reads them.
  const asSent = ({ decision, result, withdrawal, closing }) => ({ decision, result, withdrawal, closing });
  const withDefaults = (input) => ({
    ...everywhere(input, (fields) => ({ added: 1, ...fields })),
    ...asSent(input),
  });
  expect(keysOf(withDefaults)).toEqual(keysOf());
});

test('no wording is in the key of an effect’s identity', () => {
  const words = [
    'reason',
    'note',
    'remarks',
    'name',
    'givenName',
    'familyName',
    'participantName',
    'username',
  ];
  const reword = (fields) => ({
    ...fields,
    ...Object.fromEntries(words.map((field) => [field, 'Other words.'])),
  });
  const identities = (keys) => keys.map(([identity]) => identity);
  expect(identities(keysOf((input) => everywhere(input, reword)))).toEqual(identities(keysOf()));
});

test('the identities tell apart every two effects that the first release did', () => {
  const [identities, released] = [0, 1].map((which) => new Set(keysOf().map((keys) => keys[which])));
  expect(identities.size).toBe(released.size);
});
