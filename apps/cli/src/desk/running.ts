import { deskApi } from '@nross/contracts';
import { knock, loopback, requireFreePorts, StartupError } from '@nross/machine';
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';

/** Whether a workstation has the port. Fails if anything else has it. */
export async function isRunning(port: number): Promise<boolean> {
  const taken = await knock(port).then(
    () => true,
    () => false,
  );
  if (!taken) return requireFreePorts([port]).then(() => false);
  if (await answersAsWorkstation(port).catch(() => false)) return true;
  throw new StartupError(
    `Another program has port ${port}, where the console looks for this one. Stop that program, and start this one again.`,
  );
}

async function answersAsWorkstation(port: number): Promise<boolean> {
  const origin = `http://${loopback}:${port}`;
  const call = request(`${origin}/workstation/desk/getDesk`, {
    method: 'POST',
    headers: { origin, 'content-type': 'application/json' },
    agent: false,
    signal: AbortSignal.timeout(5000),
  });
  const [answer] = (await once(call.on('error', () => undefined).end('{}'), 'response')) as [IncomingMessage];
  return deskApi.getDesk.output.safeParse(await json(answer)).success;
}
