import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** No test may make a service fail: every input gets an answer that was meant. */
export default async function stopSharedSandbox() {
  await globalThis.sharedSandbox.stop();
  const folder = process.env.NROSS_TEST_DATA;
  const errors = readFileSync(join(folder, 'logs', 'nross.log'), 'utf8')
    .split('\n')
    .filter((line) => line && JSON.parse(line).level >= 50);
  rmSync(dirname(folder), { recursive: true, force: true });
  if (errors.length > 0) throw new Error(`The services logged errors:\n${errors.slice(0, 5).join('\n')}`);
}
