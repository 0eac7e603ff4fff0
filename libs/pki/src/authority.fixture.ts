import { createIssuingCertificate, createRootCertificate, createUserCertificate } from './certificates';
import type { Issuer } from './issuer';
import { generateKey, type KeyKind, keySigner } from './keys';
import { randomSerial } from './serials';

const startedAt = Math.floor(Date.now() / 1000) * 1000;
export const inDays = (days: number) => new Date(startedAt + days * 86_400_000);
export const lasting = (days: number) => ({ notBefore: inDays(-1), notAfter: inDays(days) });
export const newSigner = async (kind: KeyKind = 'p-256') => keySigner(await generateKey(kind));

export const urls = {
  caIssuers: 'http://pki.example.org/ca.crt',
  crl: 'http://pki.example.org/ca.crl',
  ocsp: 'http://pki.example.org/ocsp',
};

export const holder = {
  username: 'bpqdnrp01',
  givenName: 'Niño',
  middleName: 'Reyes',
  familyName: 'Peñaflor',
  organization: 'Bangko Parañaque',
};

export async function newAuthority(
  kind: KeyKind = 'p-256',
  limits: { hosts?: string[] } = {},
): Promise<Issuer & { root: Issuer }> {
  const [rootSigner, signer] = await Promise.all([newSigner(kind), newSigner(kind)]);
  const organization = 'Ingatang-Yaman ng Las Piñas';
  const root = {
    signer: rootSigner,
    certificate: await createRootCertificate({
      name: { commonName: 'Piñas Root', organization },
      signer: rootSigner,
      validity: lasting(12_000),
      ...limits,
    }),
  };
  const certificate = await createIssuingCertificate(root, {
    name: { commonName: 'Piñas Issuing CA', organization },
    publicKey: signer.publicKey,
    validity: lasting(3000),
  });
  return { certificate, signer, root };
}

export async function newUser(
  issuer: Issuer,
  given: Partial<Parameters<typeof createUserCertificate>[1]> = {},
) {
  const { publicKey } = await newSigner();
  const usual = { serial: randomSerial(), holder, publicKey, validity: lasting(730), urls };
  return createUserCertificate(issuer, { ...usual, ...given });
}
