import { timeSkippingServerPath } from '@nross/local-servers';
import { Office } from '@nross/sandbox';
import { startWithSandbox } from '@nross/sandbox/start';
import { Client, Connection } from '@temporalio/client';
import { InternalConnectionOptionsSymbol } from '@temporalio/client/internal';
import { msToTs, tsToMs } from '@temporalio/common/time';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { onLoopback } from './loopback';
import { newDataFolder } from './nross-process.js';

export const minutesAfter = (moment, minutes) => new Date(new Date(moment).getTime() + minutes * 60_000);

/**
 * The real services, in this process, on Temporal's time-skipping server and on its clock.
 * One per test file, since Temporal's runtime is installed once.
 */
export async function startSkippingStack(port, settings) {
  const temporalPort = port + 49;
  const address = `127.0.0.1:${temporalPort}`;
  const server = spawn(await timeSkippingServerPath(), [String(temporalPort)], {
    stdio: 'ignore',
    env: onLoopback(),
  });
  const exited = once(server, 'exit');
  const connection = Connection.lazy({
    address,
    [InternalConnectionOptionsSymbol]: { supportsTestService: true },
  });
  const data = newDataFolder({ events: 'postgres', servers: { temporal: address }, ...settings });

  let installation, office;
  let ahead = 0;
  const now = () => new Date(Date.now() + ahead);
  async function stop() {
    await office?.dismiss();
    await installation?.stop();
    await connection.close();
    server.kill('SIGKILL');
    await exited;
    rmSync(dirname(data), { recursive: true, force: true });
  }

  try {
    await connection.ensureConnected();
    installation = await startWithSandbox({ data, port, now, progress: () => undefined });
    office = await Office.of(installation.folder, installation.endpoints.gateway, now);
  } catch (error) {
    await stop();
    throw error;
  }

  const log = () => readFileSync(installation.folder.file('logs', 'nross.log'), 'utf8');
  return {
    office,
    now,
    stop,
    endpoints: installation.endpoints,
    temporal: new Client({ connection }),

    /** Fires every timer up to a moment. Services read that moment throughout, so stop wherever the time matters. */
    async skipTo(moment, { keepSeats = false } = {}) {
      if (moment < now()) throw new Error(`${moment.toISOString()} has passed.`);
      ahead = moment - Date.now();
      const { time } = await connection.testService.getCurrentTime({});
      await connection.testService.unlockTimeSkippingWithSleep({ duration: msToTs(now() - tsToMs(time)) });
      if (!keepSeats) await office.dismiss();
    },

    /** A timer starts a moment after its certificate is issued, and a skip must not overtake it. */
    async isWatching(serial) {
      const { events } = await this.temporal.workflow.getHandle(`certificate/${serial}`).fetchHistory();
      if (!events.some((event) => event.timerStartedEventAttributes)) throw new Error('No timer yet.');
    },

    log,
    loggedErrors: () =>
      log()
        .split('\n')
        .filter((line) => line && JSON.parse(line).level >= 50),
  };
}
