import { dayOf, fullTimeOf } from '../time';

const id = /^[\da-f]{8}-[\da-f-]{27}$/;
/** These hold what a person typed, or is to type, which must be shown as it is. */
const verbatim = /name|mail|serial|reason|note|remarks|functions/i;

/** An event's nested details as labelled lines, such as "Before, status". Ids mean nothing to a reader. */
export function linesOf(value: unknown, path: string[]): [string, string][] {
  const label = inWords(path.map((name) => (/^\d+$/.test(name) ? Number(name) + 1 : name)).join(', '));
  if (value === null || value === undefined) return [];
  const entries: unknown[] = Array.isArray(value) ? value : [value];
  if (entries.some((entry) => typeof entry === 'object'))
    return Object.entries(value).flatMap(([name, inner]) => linesOf(inner, [...path, name]));
  const texts = entries.filter((entry) => !id.test(String(entry))).map((entry) => textOf(entry, label));
  return texts.length < entries.length ? [] : [[label, texts.join(', ') || 'None']];
}

function textOf(value: unknown, label: string): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  const text = String(value);
  if (verbatim.test(label)) return text;
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(text)) return text.includes('T') ? fullTimeOf(text) : dayOf(text);
  return /^[a-z][a-zA-Z-]+$/.test(text) ? inWords(text) : text;
}

const inWords = (name: string) =>
  name
    .replace(/[A-Z]|-/g, (mark) => ` ${mark === '-' ? '' : mark.toLowerCase()}`)
    .replace(/^./, (letter) => letter.toUpperCase());
