import { ApiClient } from '@nross/client';
import { api } from '@nross/contracts';
import { DataFolder, defaultPort, portsFrom } from '@nross/installation';
import { requireFreePorts, StartupError } from '@nross/machine';
import { Office } from './office';
import { type SandboxOptions, startWithSandbox } from './start-with-sandbox';
import { walkThrough } from './walk-through';

/** Tells one user's story through `progress`, on the folder's sandbox. If that is not up, it runs for the while. */
export async function runDemo(options: SandboxOptions & { signal: AbortSignal }): Promise<void> {
  const { data, port, progress, signal } = options;
  const folder = new DataFolder(data);
  if ((await folder.readRecord())?.kind === 'production') {
    throw new StartupError(
      `${data} holds a real installation, and the demo makes people up: choose another folder with --data.`,
    );
  }
  const running = await runningGateway(folder);
  const own = running
    ? undefined
    : await startWithSandbox({ ...options, port: port ?? (await freePort(folder)) });
  const office = await Office.of(folder, running ?? String(own?.endpoints.gateway));
  try {
    await walkThrough(office, (line) => {
      signal.throwIfAborted();
      progress(line);
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await office.dismiss();
    await own?.stop();
  }
}

/** A sandbox that was killed leaves its `endpoints.json` behind, so the gateway is asked too. */
async function runningGateway(folder: DataFolder): Promise<string | undefined> {
  const url = (await folder.readEndpoints())?.gateway;
  if (!url) return undefined;
  const client = new ApiClient({ url, ca: await folder.readRootCertificate() });
  return client
    .call(api.getOpenApi, {})
    .then(
      () => url,
      () => undefined,
    )
    .finally(() => client.close());
}

/** Nobody needs to know the ports of a sandbox that runs only for the demo, so a new one takes any that are free. */
async function freePort(folder: DataFolder): Promise<number | undefined> {
  if (await folder.readRecord()) return undefined;
  for (let port = defaultPort; port < defaultPort + 200; port += 20) {
    if (
      await requireFreePorts(Object.values(portsFrom(port))).then(
        () => true,
        () => false,
      )
    )
      return port;
  }
  return undefined;
}
