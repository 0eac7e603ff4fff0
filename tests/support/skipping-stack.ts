import { timeSkippingServerPath } from '@nross/local-servers';
import { openLog } from '@nross/platform';
import { Office } from '@nross/sandbox';
import { startWithSandbox } from '@nross/sandbox/start';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { launcherOnLoopback } from './loopback';
import { newDataFolder } from './nross-process.js';

export const minutesAfter = (moment, minutes) => new Date(new Date(moment).getTime() + minutes * 60_000);

/**
 * The real services, in this process, on Temporal's time-skipping server and on its clock.
 * One per test file, since Temporal's runtime is installed once.
 */
export async function startSkippingStack(port, settings) {
  const temporalPort = port + 49;
  const servers = { temporal: `127.0.0.1:${temporalPort}` };
  const data = newDataFolder({ events: 'postgres', servers, ...settings });
  const logFile = join(data, 'logs', 'nross.log');
  // This installs Temporal's runtime, which must come before the SDK starts the server.
  const processLog = openLog(logFile, 'info');

  let environment, installation, office;
  let ahead = 0;
  const now = () => new Date(Date.now() + ahead);
  async function stop() {
    await office?.dismiss();
    await installation?.stop();
    await environment?.teardown();
    rmSync(dirname(data), { recursive: true, force: true });
  }

  try {
    const path = launcherOnLoopback(await timeSkippingServerPath());
    environment = await TestWorkflowEnvironment.createTimeSkipping({
      server: { executable: { type: 'existing-path', path }, port: temporalPort, startupTimeout: '60s' },
    });
    installation = await startWithSandbox({ data, port, now, log: processLog, progress: () => undefined });
    office = await Office.of(installation.folder, installation.endpoints.gateway, now);
  } catch (error) {
    await stop();
    throw error;
  }

  const log = () => readFileSync(logFile, 'utf8');
  return {
    office,
    now,
    stop,
    endpoints: installation.endpoints,
    temporal: environment.client,

    /** Fires every timer up to a moment. Services read that moment throughout, so stop wherever the time matters. */
    async skipTo(moment, { keepSeats = false } = {}) {
      if (moment < now()) throw new Error(`${moment.toISOString()} has passed.`);
      ahead = moment - Date.now();
      await environment.sleep(now() - (await environment.currentTimeMs()));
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
