import { StartupError } from '@nross/machine';
import { Refusal } from '@nross/policy';
import { inspect } from 'node:util';

/** Known by name, since the libraries that define them are loaded only by the commands that need them. */
const writtenForPeople = ['TokenError', 'UnreadableInput', 'KeyError'];

const fileFaults: Record<string, string> = {
  EEXIST: 'exists already: name a new file',
  ENOENT: 'cannot be reached: check that its folder exists',
  EACCES: 'is closed to you: choose another place',
};

/** A failure that we foresaw is told in its own words. Any other comes with its stack. */
export function explain(error: unknown): string {
  if (error instanceof Refusal) {
    const { detail, errors = [], remedy } = error.problem;
    return [...new Set([detail, ...errors.map(({ message }) => message), remedy])].join('\n');
  }
  if (!(error instanceof Error)) return inspect(error);
  if ('secretAdvice' in error && typeof error.secretAdvice === 'string')
    return `${error.message} ${error.secretAdvice}`;
  if (error instanceof StartupError || writtenForPeople.includes(error.name)) return error.message;
  const { code = '', path } = error as NodeJS.ErrnoException;
  return path && fileFaults[code] ? `${path} ${fileFaults[code]}.` : inspect(error);
}
