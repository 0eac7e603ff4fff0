import autocannon from 'autocannon';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { eventually } from '../support/sandbox';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Ours and the peer take turns, so that a slow minute costs both. A first round warms them up and is not counted. */
export async function inTurns(ours, peer, rounds = 3) {
  const results = [];
  for (let round = 0; round <= rounds; round++) results.push([await ours(), await peer()]);
  return {
    ours: median(results.slice(1).map(([one]) => one)),
    peer: median(results.slice(1).map(([, one]) => one)),
  };
}

/** Answers a second, over all of these loads at once. Any answer but a 2xx spoils the run. */
export async function rateOf(loads, afterwards = async () => undefined) {
  let results;
  const ms = await millisecondsOf(async () => {
    results = await Promise.all(loads.map((load) => autocannon({ duration: 5, sampleInt: 100, ...load })));
    await afterwards();
  });
  const spoilt = results.find(({ non2xx }) => non2xx > 0);
  if (spoilt) throw new Error(`${spoilt.url} refused: ${JSON.stringify(spoilt.statusCodeStats)}`);
  return results.reduce((sum, result) => sum + result['2xx'], 0) / (ms / 1000);
}

/** Runs `work` for each of `count` numbers, `width` at a time. */
export async function sideBySide(count, width, work) {
  let next = 0;
  await Promise.all(
    Array.from({ length: width }, async () => {
      while (next < count) await work(next++);
    }),
  );
}

/** Keeps a peer's server running for the length of some work. */
export async function withServer(command, words, port, work, options = {}) {
  const server = spawn(command, words, { stdio: 'ignore', ...options });
  const ended = once(server, 'exit');
  try {
    await eventually(async () => {
      const socket = connect(port, '127.0.0.1');
      await once(socket, 'connect');
      socket.end('\r\n');
    });
    return await work();
  } finally {
    server.kill('SIGKILL');
    await ended;
  }
}
