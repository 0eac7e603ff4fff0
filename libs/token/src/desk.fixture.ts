import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  createRootCertificate,
  createUserCertificate,
  generateKey,
  keySigner,
  randomSerial,
  readSigningRequest,
} from '@nross/pki';
import { type Certify, SoftwareTokens, Tokens } from './index';

export const SERIAL = 'TK-0001';
export const PASSWORD = 'Tubig-47';
export const owner = {
  username: 'bpqdnrp01',
  givenName: 'Niño',
  middleName: 'Reyes',
  familyName: 'Peñaflor',
};
export const validity = { notBefore: new Date('2026-01-01'), notAfter: new Date('2028-01-01') };

const signer = keySigner(await generateKey('p-256'));
const name = { commonName: 'Test Root', organization: 'Test' };
const issuer = { signer, certificate: await createRootCertificate({ name, signer, validity }) };
const url = 'http://pki.example.org/';

export const certify: Certify = async (request) => {
  const certificate = await createUserCertificate(issuer, {
    serial: randomSerial(),
    holder: { ...owner, organization: 'Bangko Parañaque' },
    publicKey: readSigningRequest(request).publicKey,
    validity,
    urls: { caIssuers: url, crl: url, ocsp: url },
  });
  return { certificate: certificate.toString(), chain: [issuer.certificate.toString()] };
};

/** A new folder with one personalised token, whose user has chosen `PASSWORD`. */
export async function newDesk() {
  const folder = await mkdtemp(join(tmpdir(), 'nross-tokens-'));
  const clock = { now: new Date('2026-06-01') };
  const driver = new SoftwareTokens(folder);
  const tokens = new Tokens(driver, { now: () => clock.now });
  await driver.manufacture(SERIAL);
  const issued = await tokens.personalise(SERIAL, owner, certify);
  await tokens.changePassword(SERIAL, issued.tokenPassword, PASSWORD);
  return { folder, file: join(folder, `${SERIAL}.token`), clock, driver, tokens, ...issued };
}

export type Desk = Awaited<ReturnType<typeof newDesk>>;
