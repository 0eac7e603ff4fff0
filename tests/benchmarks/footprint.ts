import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { newDataFolder, nross, up } from '../support/nross-process';
import { millisecondsOf } from './measuring';

/** A sandbox with its samples. Here the "peer" is the limit itself. */
export async function footprint() {
  const [data, port] = [newDataFolder({ samples: true }), 25_100];
  let running;
  const start = async () => (await millisecondsOf(async () => (running = await up(data, port)))) / 1000;
  const proc = (name) => readFileSync(`/proc/${running.child.pid}/${name}`, 'utf8');
  const cpuSeconds = () =>
    proc('stat')
      .split(') ')[1]
      .split(' ')
      .slice(11, 13)
      .reduce((sum, ticks) => sum + ticks / 100, 0);
  try {
    const first = await start();
    await nross(['demo', '--data', data]).ended;
    await sleep(30_000);
    const before = cpuSeconds();
    await sleep(60_000);
    const idle = ((cpuSeconds() - before) / 60) * 100;
    const peak = (/VmHWM:\s+(\d+)/.exec(proc('status'))[1] * 1024) / 1e6;

    await running.stop();
    const later = await start();
    running.child.kill('SIGKILL');
    await running.ended;
    return [
      { work: 'Peak memory of the Node process, MB', ours: peak, peer: 600, atMost: 1 },
      { work: 'Its idle CPU, % of a core', ours: idle, peer: 3, atMost: 1 },
      {
        work: 'A later start, s',
        ours: later,
        peer: 20,
        atMost: 1,
        note: `the first took ${Math.round(first)} s`,
      },
      { work: 'A start after SIGKILL, s', ours: await start(), peer: 30, atMost: 1 },
    ];
  } finally {
    await running?.stop();
    rmSync(dirname(data), { recursive: true });
  }
}
