import { ApiClient } from '@nross/client';
import { api } from '@nross/contracts';
import { DataFolder } from '../../../../libs/installation/src/folder/data-folder';
import { defaultPort, portsFrom } from '../../../../libs/installation/src/folder/ports';
import { startInstallation } from '../../../../libs/installation/src/running/start-installation';
import type { PlaceOptions } from './options';
import { Office } from '../../../../libs/sandbox/src/office';
import { walkThrough } from '../../../../libs/sandbox/src/walk-through';
import { requireFreePorts, StartupError } from '@nross/local-servers';
import { interruption } from './interruption';

export async function demo({ data, port }: PlaceOptions): Promise<void> {
  const folder = new DataFolder(data);
  if ((await folder.readRecord())?.kind === 'production') {
    throw new StartupError(
      `${data} holds a real installation, and the demo makes people up: choose another folder with --data.`,
    );
  }
  const signal = interruption();
  const running = await runningGateway(folder);
  const own = running
    ? undefined
    : await startInstallation({
        data,
        port: port ?? (await freePort(folder)),
        signal,
        progress: console.log,
      });
  const office = await Office.of(folder, running ?? String(own?.endpoints.gateway));
  try {
    await walkThrough(office, (line) => {
      signal.throwIfAborted();
      console.log(line);
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await office.dismiss();
    await own?.stop();
  }
  process.exit(signal.aborted ? 130 : 0);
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
