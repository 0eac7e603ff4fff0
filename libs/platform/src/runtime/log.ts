import { Logger as NestLogger } from '@nestjs/common';
import { openJsonLog, type Log } from '@nross/serving';
import { Runtime } from '@temporalio/worker';
import { correlationId } from './correlation';

export type { Log };

/** Opens the process's JSON log, and sends the frameworks' own logs to it. Call it once. */
export function openLog(file: string | undefined, level: string): Log {
  const log = openJsonLog(file, level, () => ({ correlationId: correlationId() }));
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
