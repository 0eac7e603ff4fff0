import { api } from '@nross/contracts';
import { median, millisecondsOf } from './measuring';

const calls = {
  Dashboard: [api.getRenewalFigures, {}],
  'Renewals list': [api.listRenewals, {}],
  'Renewals that are due': [api.listRenewals, { state: 'due' }],
  'Renewals, searched': [api.listRenewals, { search: 'user4321x' }],
  'Certificate registry': [api.listCertificates, {}],
  'Certificate registry, searched': [api.listCertificates, { search: 'user4321x' }],
};

export async function lists(sandbox) {
  const auditor = await sandbox.office.holder('auditor');
  async function latenciesAt(certificates) {
    await sandbox.holdCertificates(certificates);
    if ((await auditor.call(api.listRenewals, {})).total < certificates)
      throw new Error('The list is short.');
    const samples = Object.values(calls).map(() => []);
    for (let round = 0; round < 300; round++) {
      for (const [index, call] of Object.values(calls).entries())
        samples[index].push(await millisecondsOf(() => auditor.call(...call)));
    }
    // The first rounds warm the code up, which would otherwise flatter the second size.
    return samples.map((times) => median(times.slice(200)));
  }
  const [small, large] = [await latenciesAt(10_000), await latenciesAt(100_000)];
  return Object.keys(calls).map((name, index) => ({
    work: `${name} at 100,000 certificates, ms`,
    ours: large[index],
    peer: small[index],
    atMost: 2,
  }));
}
