import { newDataFolder, up } from './nross-process.js';

/** Jest calls this once, with the project of its first file. Only the browser tests need the samples, and they go first. */
export default async function startSharedSandbox(_, { displayName }) {
  process.env.NROSS_TEST_DATA = newDataFolder({
    samples: displayName.name === 'browser',
    policy: { pickupCapacity: 50, continuityAddresses: ['127.0.0.9'] },
  });
  // Far from Manila, so that anything that leans on the machine's time zone shows.
  const env = { ...process.env, TZ: 'America/Los_Angeles' };
  globalThis.sharedSandbox = await up(process.env.NROSS_TEST_DATA, 22_000, { env });
}
