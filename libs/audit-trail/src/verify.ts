import { z } from 'zod';
import {
  checkpoint,
  exportFormat,
  hashOf,
  isSigned,
  keyFingerprintOf,
  origin,
  type Checkpoint,
} from './chain';

const header = z.strictObject({
  format: z.literal(exportFormat.format),
  version: z.number(),
  first: z.int().min(1),
  previous: z.hash('sha256'),
});
const entryLine = z.strictObject({ entry: z.looseObject({ position: z.int() }), hash: z.string() });
const line = z.union([entryLine, z.strictObject({ checkpoint })]);

export type Verification =
  { sound: true; first: number; last: number; keyFingerprint: string } | { sound: false; fault: string };

class Fault extends Error {}

/**
 * Checks an export with nothing but itself, and names the first thing wrong with it. Whoever holds the signing
 * key could write a whole new log, or a shorter one: only a checkpoint `kept` elsewhere shows that.
 */
export function verifyExport(lines: string[], kept?: Checkpoint): Verification {
  try {
    return { sound: true, ...check(lines, kept) };
  } catch (error) {
    if (error instanceof Fault) return { sound: false, fault: error.message };
    throw error;
  }
}

function check(lines: string[], kept: Checkpoint | undefined) {
  const numbered = lines
    .map((text, index) => ({ text, number: index + 1 }))
    .filter(({ text }) => text.trim());
  const start = header.safeParse(jsonOf(numbered[0]?.text)).data;
  if (!start) throw new Fault('This is not an audit export: its first line is not the header.');
  if (start.version !== exportFormat.version)
    throw new Fault(`This export is in format ${start.version}. Upgrade nross to read it.`);
  if (start.first === 1 && start.previous !== origin) throw new Fault('The header was changed.');
  if (kept && !isSigned(kept)) throw new Fault('The kept checkpoint was changed: its signature is wrong.');

  const records = numbered.slice(1).map(({ text, number }) => ({ number, json: jsonOf(text) }));
  const positions = new Set(records.map(({ json }) => entryLine.safeParse(json).data?.entry.position));
  let [position, hash, vouched] = [start.first - 1, start.previous, start.first - 1];
  let latest: Checkpoint | undefined;

  const hold = (point: Checkpoint, name: string) => {
    if (point.hash === hash) return;
    const range =
      vouched + 1 < position ? `One of entries ${vouched + 1} to ${position}` : `Entry ${position}`;
    throw new Fault(`${range} was changed, and the chain made anew: it does not match ${name}.`);
  };
  if (kept && kept.position < position)
    throw new Fault(
      `The kept checkpoint is of entry ${kept.position}, and this export begins at ${start.first}.`,
    );
  if (kept?.position === position) hold(kept, 'the kept checkpoint');

  for (const { number, json } of records) {
    const record = line.safeParse(json).data;
    const next = position + 1;
    if (!record) throw new Fault(`Line ${number}, at entry ${next}, was changed: it cannot be read.`);

    if ('checkpoint' in record) {
      const point = record.checkpoint;
      if (!isSigned(point))
        throw new Fault(`The checkpoint on line ${number} was changed: its signature is wrong.`);
      if (point.publicKey !== (kept ?? latest ?? point).publicKey)
        throw new Fault(`The checkpoint on line ${number} is signed with another key.`);
      if (point.position > position) throw new Fault(missing(next, positions));
      if (point.position < position) throw new Fault(`The checkpoint on line ${number} is out of its place.`);
      hold(point, `the checkpoint on line ${number}`);
      [latest, vouched] = [point, position];
      continue;
    }

    // The line as it was parsed, since a schema may leave keys out of its copy.
    const { entry } = json as typeof record;
    if (entry.position !== next) {
      if (hashOf({ ...entry, position: next }, hash) === record.hash)
        throw new Fault(`Entry ${next} was changed.`);
      throw new Fault(
        entry.position < next
          ? `Entry ${entry.position} is repeated on line ${number}.`
          : missing(next, positions),
      );
    }
    [position, hash] = [next, hashOf(entry, hash)];
    if (hash !== record.hash) throw new Fault(`Entry ${position} was changed.`);
    if (kept?.position === position) hold(kept, 'the kept checkpoint');
  }

  if (latest?.first === undefined || latest.position !== position)
    throw new Fault(`The export is cut off after entry ${position}: its closing checkpoint is missing.`);
  if (latest.first !== start.first) throw new Fault(`Entry ${latest.first} was removed.`);
  if (kept && kept.position > position)
    throw new Fault(
      `The tail is cut off: the export ends at entry ${position}, but the kept checkpoint is of entry ${kept.position}.`,
    );
  return { first: start.first, last: position, keyFingerprint: keyFingerprintOf(latest) };
}

function missing(position: number, present: Set<number | undefined>): string {
  return present.has(position) ? `Entry ${position} was reordered.` : `Entry ${position} was removed.`;
}

function jsonOf(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
