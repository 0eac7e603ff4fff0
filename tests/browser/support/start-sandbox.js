import { newDataFolder, up } from '../../support/nross-process.js';

export default async function startSandboxWithSamples() {
  process.env.NROSS_TEST_DATA = newDataFolder({ samples: true, policy: { pickupCapacity: 50 } });
  globalThis.sharedSandbox = await up(process.env.NROSS_TEST_DATA, 23_200);
}
