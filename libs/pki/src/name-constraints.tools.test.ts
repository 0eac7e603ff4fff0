import { afterAll, expect, test } from '@jest/globals';
import { holder, lasting, newAuthority, newSigner, newUser, urls } from './authority.fixture';
import { createServerCertificate, isAmong, permittedHostsOf } from './index';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());

function verdictsOn(leaf, { certificate: ca, root: { certificate: root } }) {
  const files = { leaf, ca, root, chain: `${leaf}${ca}` };
  return {
    openssl: openssl.run('verify -x509_strict -CAfile root -untrusted ca leaf', files).ok,
    gnutls: openssl.run('--verify --load-ca-certificate root --infile chain', files, 'certtool').ok,
  };
}

const names = [
  'access.example.ph',
  'dr.ACCESS.example.ph',
  'xaccess.example.ph',
  'example.ph',
  'bank.example',
];
const addresses = ['192.0.2.7', '192.0.2.8', '2001:db8::7', '2001:db8::8'];

test.each([
  ['no address', [], []],
  ['an IPv4 address', ['192.0.2.7'], ['192.0.2.7']],
  ['an IPv6 address', ['2001:DB8:0::7'], ['2001:db8::7']],
  ['one of each', ['192.0.2.7', '2001:db8::7'], ['192.0.2.7', '2001:db8::7']],
])(
  'OpenSSL and GnuTLS hold a root with a name and %s to just those, as we do',
  async (_, given, expected) => {
    const authority = await newAuthority('p-256', { hosts: ['Access.example.ph', ...given] });
    const permitted = permittedHostsOf(authority.root.certificate);
    expect(permitted).toEqual(['access.example.ph', ...expected]);

    const { publicKey } = await newSigner();
    for (const host of [...names, ...addresses]) {
      const server = await createServerCertificate(authority, {
        hosts: [host],
        publicKey,
        validity: lasting(9),
        urls,
      });
      const good = [...names.slice(0, 2), ...expected].includes(host);
      expect({ host, ...verdictsOn(server, authority), ours: isAmong(host, permitted) }).toEqual({
        host,
        ...{ openssl: good, gnutls: good, ours: good },
      });
    }
  },
);

test.each(['bpqdnrp01', 'nino.penaflor'])(
  'the certificate of %s verifies under a limited root',
  async (username) => {
    const authority = await newAuthority('p-256', { hosts: ['example.ph'] });
    const user = await newUser(authority, {
      holder: { ...holder, username },
      permittedHost: 'user.example.ph',
    });
    expect(verdictsOn(user, authority)).toEqual({ openssl: true, gnutls: true });
  },
);

test('a root is not limited to addresses alone, which would leave it good for every name', async () => {
  await expect(newAuthority('p-256', { hosts: ['192.0.2.7'] })).rejects.toThrow('every name');
});
