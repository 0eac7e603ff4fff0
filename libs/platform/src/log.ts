import { Logger as NestLogger } from '@nestjs/common';
import { Runtime } from '@temporalio/worker';
import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { correlationId } from './watching/correlation';

export type Log = Logger;

/** Opens the process's JSON log, and sends the frameworks' own logs to it. Call it once. */
export function openLog(file: string | undefined, level: string): Log {
  const log = pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      base: null,
      mixin: () => ({ correlationId: correlationId() }),
    },
    destination({ dest: file ?? 1, mkdir: true, sync: true, mode: 0o600 }),
  );
  const at = (severity: 'debug' | 'warn' | 'error') => (message: unknown, details?: unknown) => {
    log[severity]({ details }, String(message));
  };
  const [debug, warn, error] = [at('debug'), at('warn'), at('error')];
  NestLogger.overrideLogger({ log: debug, warn, error });
  Runtime.install({
    // The process decides the order of shutdown, not the SDK.
    shutdownSignals: [],
    logger: {
      log: (severity, message, details) => {
        // Each worker runs activities or workflows but not both, on purpose, and the SDK warns of that.
        const expected = /^No (workflows|activities) registered/.test(message);
        (severity === 'ERROR' ? error : severity === 'WARN' && !expected ? warn : debug)(message, details);
      },
      trace: debug,
      debug,
      info: debug,
      warn,
      error,
    },
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
  });
  return log;
}
