import { createPrivateKey, X509Certificate } from 'node:crypto';
import { afterAll, expect, test } from '@jest/globals';
import { holder, lasting, newAuthority, newSigner, newUser, urls } from './authority.fixture';
import { createServerCertificate, fingerprintOf, keySigner, randomSerial } from './index';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());
const authority = await newAuthority();

const verify = (leaf: X509Certificate, options: string, { certificate, root } = authority) =>
  openssl.run(`verify -x509_strict -check_ss_sig -CAfile root -untrusted ca ${options} leaf`, {
    root: root.certificate,
    ca: certificate,
    leaf,
  });
const show = (leaf: X509Certificate, options: string) =>
  openssl.run(`x509 -in leaf -noout ${options}`, { leaf }).output;

test.each([
  ['p-256', 'p-256'],
  ['p-256', 'rsa-2048'],
  ['rsa-2048', 'p-256'],
  ['rsa-3072', 'rsa-2048'],
] as const)(
  'OpenSSL strictly verifies a chain from a %s authority to a %s user',
  async (caKind, userKind) => {
    const issuer = await newAuthority(caKind);
    const user = await newUser(issuer, { publicKey: (await newSigner(userKind)).publicKey });
    expect(verify(user, '-purpose sslclient', issuer)).toEqual({ ok: true, output: 'leaf: OK\n' });
  },
);

test('OpenSSL reads names with ñ back letter for letter', async () => {
  const user = await newUser(authority, { holder: { ...holder, familyName: 'Peñaflor'.normalize('NFD') } });
  expect(show(user, '-subject -issuer -nameopt utf8,sep_comma_plus').split('\n')).toEqual([
    'subject=C=PH,O=Bangko Parañaque,GN=Niño Reyes,SN=Peñaflor,CN=bpqdnrp01',
    'issuer=C=PH,O=Ingatang-Yaman ng Las Piñas,CN=Piñas Issuing CA',
    '',
  ]);
});

test('B.4.2 a user certificate allows client authentication and signing, and nothing else', async () => {
  const user = await newUser(authority);
  expect(user.keyUsage).toEqual(['1.3.6.1.5.5.7.3.2', '1.3.6.1.5.5.7.3.36']);
  expect(show(user, '-ext keyUsage')).toMatch(/critical\s+Digital Signature, Non Repudiation\n$/);
  expect(show(user, '-ext basicConstraints')).toContain('CA:FALSE');
  expect(verify(user, '-purpose sslserver').ok).toBe(false);
});

test('a certificate points to its issuer, its CRL and its OCSP responder', async () => {
  const text = show(await newUser(authority), '-ext authorityInfoAccess,crlDistributionPoints');
  expect(text).toContain(`OCSP - URI:${urls.ocsp}`);
  expect(text).toContain(`CA Issuers - URI:${urls.caIssuers}`);
  expect(text).toMatch(new RegExp(`Full Name:\\s+URI:${urls.crl}`));
});

test('a random serial and a fingerprint are spelled as other tools spell them', async () => {
  const serial = randomSerial();
  const user = await newUser(authority, { serial });
  expect(user.serialNumber).toBe(serial);
  expect(show(user, '-fingerprint -sha256').replaceAll(':', '').toLowerCase()).toContain(fingerprintOf(user));
});

test('a server certificate is good for its host names and addresses, and no others', async () => {
  const server = await createServerCertificate(authority, {
    hosts: ['localhost', 'piñas.example.org', '127.0.0.1', '::1', '2001:db8::10.0.0.1'],
    publicKey: (await newSigner()).publicKey,
    validity: lasting(90),
    urls,
  });
  const goodFor = (host: string) => verify(server, `-purpose sslserver -verify_${host}`).ok;
  const listed = ['hostname localhost', 'hostname xn--pias-hqa.example.org', 'ip 127.0.0.1', 'ip ::1'];
  expect([...listed, 'ip 2001:db8::a00:1'].filter((host) => !goodFor(host))).toEqual([]);
  expect(['hostname other.example.org', 'ip 127.0.0.2'].filter(goodFor)).toEqual([]);
});

test('an authority that OpenSSL made can issue, whatever its key identifier', async () => {
  const key = openssl.make('genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out made');
  const config = `[req]\ndistinguished_name=dn\nstring_mask=pkix\nx509_extensions=ca\n[dn]\n[ca]
    basicConstraints=critical,CA:TRUE\nkeyUsage=critical,keyCertSign\nsubjectKeyIdentifier=0102030405`;
  const pem = openssl.make('req -x509 -config config -key key -utf8 -subj /CN=Piñas -out made', {
    key,
    config,
  });
  const root = { certificate: new X509Certificate(pem), signer: keySigner(createPrivateKey(key)) };
  expect(verify(await newUser(root), '-purpose sslclient', { ...root, root }).output).toBe('leaf: OK\n');
});
