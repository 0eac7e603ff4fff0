import { activities, api, type Arguments, type Holder, ownDomain } from '@nross/contracts';
import {
  createIssuingCertificate,
  createRootCertificate,
  createSigningRequest,
  fingerprintOf,
  generateKey,
  keySigner,
} from '@nross/pki';
import { addDays } from '@nross/policy';
import { bankId, holderOf, useService, type ServiceOptions } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { certificateAuthority } from './app.module';
import { Authority, type Generation } from './keys/authority';
import { migrations } from './migrations';

export const founded = new Date('2027-03-01T02:00:00Z');
export const officer = holderOf('system-administrator');
export const newSigner = async () => keySigner(await generateKey('p-256'));
export const newSigningRequest = async () => createSigningRequest(await newSigner());

/** An issuing CA that lasts 3,000 days, under a root of its own that lasts 9,000. */
export async function newGeneration(number: number): Promise<Generation> {
  const lasting = (days: number) => ({ notBefore: founded, notAfter: addDays(founded, days) });
  const named = (commonName: string) => ({ commonName, organization: 'Made-up Treasury' });
  const [rootSigner, signer] = [await newSigner(), await newSigner()];
  const root = await createRootCertificate({
    name: named('NRoSS Root CA'),
    signer: rootSigner,
    validity: lasting(9000),
    hosts: ['access.example', ownDomain],
  });
  const certificate = await createIssuingCertificate(
    { certificate: root, signer: rootSigner },
    { name: named(`Issuing CA ${number}`), publicKey: signer.publicKey, validity: lasting(3000) },
  );
  const at = `http://pki.example/ca/${number}`;
  const urls = { caIssuers: `${at}.crt`, crl: `${at}.crl`, ocsp: 'http://pki.example/ocsp' };
  return {
    number,
    certificate,
    signer,
    urls,
    id: fingerprintOf(certificate),
    chain: [certificate, root].map(String),
  };
}

export function newHolder(particulars: Partial<Holder> = {}): Holder {
  const userId = randomUUID();
  return {
    ...{ userId, username: `bpq${userId.slice(0, 6)}`, givenName: 'Ana', familyName: 'Lacsamana' },
    ...{ participantId: bankId, participantName: 'Bangko Parañaque' },
    ...particulars,
  };
}

type Order = Partial<Omit<Arguments<typeof activities.issueCertificate>, 'cause'>> & { requestId?: string };

/** The service after one rollover, with short ways to do what the workflows do. */
export function useAuthority(options: Partial<ServiceOptions> & { each?: boolean } = {}) {
  const service = useService(
    async () => certificateAuthority(new Authority([await newGeneration(2), await newGeneration(1)])),
    { migrations, now: founded, ...options },
  );

  async function stock(): Promise<string> {
    const serial = `SW-${randomUUID().slice(0, 8).toUpperCase()}`;
    await service.call(api.stockTokens, { model: 'Made-up 5110', serials: [serial] }, officer);
    return serial;
  }

  /** To a new user, on a blank token and for a new key, unless the order says otherwise. */
  async function issue({
    holder = newHolder(),
    tokenSerial,
    csr,
    requestId = randomUUID(),
    ...more
  }: Order = {}) {
    return service.perform(activities.issueCertificate, {
      ...{ holder, tokenSerial: tokenSerial ?? (await stock()), csr: csr ?? (await newSigningRequest()) },
      ...{ renews: null, cause: { requestId }, ...more },
    });
  }

  return {
    service,
    stock,
    issue,
    handOver: ({ serial }: { serial: string }, collectedBy = 'Ana Lacsamana') =>
      service.perform(activities.handOverToken, { serial, collectedBy }),
    revoke: (
      { serial }: { serial: string },
      ground: Arguments<typeof activities.revokeCertificate>['ground'],
    ) => service.perform(activities.revokeCertificate, { serial, ground }),
    tokenOf: (serial: string, caller = officer) => service.call(api.getToken, { serial }, caller),
    certificateOf: ({ serial }: { serial: string }, caller = officer) =>
      service.call(api.getCertificate, { serial }, caller),
  };
}
