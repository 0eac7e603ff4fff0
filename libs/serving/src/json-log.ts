import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

export type Log = Logger;

/** One JSON object a line, in a file or on standard output. `mixin` gives the fields that every line gets. */
export function openJsonLog(file: string | undefined, level: string, mixin = (): object => ({})): Log {
  return pino(
    { level, timestamp: stdTimeFunctions.isoTime, base: null, mixin },
    destination({ dest: file ?? 1, mkdir: true, sync: true, mode: 0o600 }),
  );
}
