import {
  createIssuingCertificate,
  createRootCertificate,
  fingerprintOf,
  generateKey,
  keySigner,
  type Issuer,
  type StatusUrls,
} from '@nross/pki';
import { addDays } from '@nross/policy';
import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The issuing CA. Only this service is given one. */
export class Authority {
  readonly id: string;
  readonly urls: StatusUrls;

  constructor(
    readonly issuer: Issuer,
    readonly root: X509Certificate,
    pkiUrl: string,
  ) {
    this.id = fingerprintOf(issuer.certificate);
    this.urls = { caIssuers: `${pkiUrl}/ca.crt`, crl: `${pkiUrl}/ca.crl`, ocsp: `${pkiUrl}/ocsp` };
  }

  get chain(): string[] {
    return [this.issuer.certificate.toString(), this.root.toString()];
  }
}

export async function createAuthority(
  folder: string,
  passphrase: string,
  organization: string,
  now: Date,
): Promise<void> {
  const [rootKey, issuingKey] = await Promise.all([generateKey('p-256'), generateKey('p-256')]);
  const years = (count: number) => ({ notBefore: addDays(now, -1), notAfter: addDays(now, count * 365) });
  const signer = keySigner(rootKey);
  const root = await createRootCertificate({
    name: { commonName: 'NRoSS Root CA', organization },
    signer,
    validity: years(20),
  });
  const issuing = await createIssuingCertificate(
    { certificate: root, signer },
    {
      name: { commonName: 'NRoSS Issuing CA', organization },
      publicKey: keySigner(issuingKey).publicKey,
      validity: years(10),
    },
  );

  const encrypted = (key: KeyObject) =>
    key.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase });
  const files = {
    'root.crt': root.toString(),
    'root.key': encrypted(rootKey),
    'issuing.crt': issuing.toString(),
    'issuing.key': encrypted(issuingKey),
  };
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const [name, pem] of Object.entries(files))
    await writeFile(join(folder, name), pem, { mode: 0o600, flush: true });
}

export async function openAuthority(folder: string, passphrase: string, pkiUrl: string): Promise<Authority> {
  const read = (name: string) => readFile(join(folder, name));
  const signer = keySigner(createPrivateKey({ key: await read('issuing.key'), passphrase }));
  const certificate = new X509Certificate(await read('issuing.crt'));
  return new Authority({ certificate, signer }, new X509Certificate(await read('root.crt')), pkiUrl);
}
