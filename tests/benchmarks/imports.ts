import { Workbench } from '../support/workbench';
import { nross } from '../support/nross-process';
import { median, millisecondsOf } from './measuring';

// Not `maxRSS`, which a process inherits from its parent.
const reportMemory = `data:text/javascript,import fs from "fs";
  process.on("exit", () => console.error(fs.readFileSync("/proc/self/status", "utf8")))`;

export async function imports() {
  const bench = new Workbench();
  async function costOf(rows) {
    const lines = Array.from(
      { length: rows },
      (_, row) => `Niño,Reyes,Peñaflor,user${row}@bank.example,User,holdings.view,15 Jan 2026`,
    );
    bench.write({
      'users.csv': ['Given Name,Middle Name,Family Name,Email,Role,Functions,Clearance Date', ...lines].join(
        '\n',
      ),
    });
    const runs = [];
    for (let run = 0; run < 5; run++) {
      let ended;
      const env = { NODE_OPTIONS: `--import=${encodeURI(reportMemory)}` };
      const ms = await millisecondsOf(
        async () => (ended = await nross(['import', 'check', bench.path('users.csv')], { env }).ended),
      );
      if (ended.code !== 0) throw new Error(ended.output.slice(0, 500));
      runs.push({ ms, mb: /VmHWM:\s+(\d+)/.exec(ended.output)[1] / 1024 });
    }
    return { ms: median(runs.map(({ ms }) => ms)), mb: median(runs.map(({ mb }) => mb)) };
  }
  // The cost of starting the command is taken off both, or it would hide how the reading grows.
  const [none, small, large] = [await costOf(1), await costOf(5000), await costOf(50_000)];
  bench.remove();
  return [
    { work: 'Importing 50,000 rows, ms', ours: large.ms - none.ms, peer: small.ms - none.ms, atMost: 12 },
    { work: 'Importing 50,000 rows, MB', ours: large.mb - none.mb, peer: small.mb - none.mb, atMost: 12 },
  ];
}
