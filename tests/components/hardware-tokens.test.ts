import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { labelled, softHsm, Workbench } from '../support/workbench';

const bench = new Workbench();
const token = (words, ...secrets) => bench.run(`nross token ${words} --pkcs11 ${softHsm}`, { secrets });
const chosen = 'Tubig-47';

beforeAll(() => {
  bench.outsideAuthority('root');
  bench.write({ 'bid.txt': 'Bid ₱50,000,000' });
});
afterAll(() => bench.remove());

function certify(request) {
  bench.write({ 'user.csr': request });
  bench.must('openssl x509 -req -in user.csr -CA root.crt -CAkey root.key -days 30 -out user.crt -subj', {
    more: ['/O=Made-up Bank/GN=Ligaya/SN=Dimaano/CN=mubdld01'],
  });
  bench.write({ 'chain.crt': Buffer.concat([bench.read('user.crt'), bench.read('root.crt')]) });
}

describe.each(['p-256', 'rsa-2048'])('a SoftHSM2 token with a %s key', (kind) => {
  let serial, passwords;
  /** The ids of the objects of each class, as OpenSC sees them. */
  const objects = () => {
    const slot = new RegExp(`Slot \\d+ \\((0x\\w+)\\)(?:(?!Slot )[^])*?${serial}`).exec(
      bench.must(`pkcs11-tool --module ${softHsm} --list-slots`),
    )[1];
    const listing = bench.must(`pkcs11-tool --module ${softHsm} --slot ${slot} --list-objects`);
    const ids = (heading) =>
      [...listing.matchAll(new RegExp(`${heading}[^]*?ID: +(\\w+)`, 'g'))].map(([, id]) => id);
    return { keys: ids('Public Key Object'), certificates: ids('Certificate Object') };
  };
  const verifies = () =>
    bench.run(
      'openssl cms -verify -binary -inform DER -in bid.txt.p7s -content bid.txt -CAfile root.crt -purpose any',
    ).status === 0;

  test('B.4.5.1.2.2 it is initialised, makes its key, and takes its certificate; a second try makes no second key', () => {
    serial = token('initialise', 'factory-1234').stdout.trim();
    expect(token('list').stdout).toContain(`${serial}  no certificate`);
    const request = token(`request ${serial} --key ${kind}`, 'factory-1234').stdout;
    expect(token(`request ${serial} --key ${kind}`, 'factory-1234').stdout).toBe(request);

    certify(request);
    expect(token(`install ${serial} chain.crt`, 'not-the-one').output).toMatch(
      /Wrong Participant Admin password/,
    );
    passwords = labelled(token(`install ${serial} chain.crt`, 'factory-1234').stdout);
    expect(token('list').stdout).toContain(`${serial}  Ligaya Dimaano (mubdld01)`);
    expect(objects().keys).toEqual([objects().certificates[0]]);
    expect(token(`reset ${serial}`, 'factory-1234').status).toBe(1);
  });

  test('B.3.1 its initial password allows only its replacement, by the rules of B.3.4', () => {
    const initial = passwords['E-token password'];
    expect(token(`sign ${serial} bid.txt`, initial).output).toMatch(/Replace it with one of your own/);
    expect(token(`change-password ${serial}`, initial, 'Dimano-1dimaano').output).toMatch(/refused/);
    expect(token(`change-password ${serial}`, initial, chosen).status).toBe(0);
  });

  test('B.4.2 it makes a detached signature that OpenSSL verifies', () => {
    expect(token(`sign ${serial} bid.txt`, 'Wrong-one-1').output).toMatch(/Wrong e-token password/);
    expect(token(`sign ${serial} bid.txt`, chosen).status).toBe(0);
    expect(verifies()).toBe(true);
  });

  test('B.3.2.2.2 the Participant Admin resets its password, and the key and the history stay', () => {
    const reset = labelled(token(`reset ${serial}`, passwords['Participant Admin password']).stdout)[
      'E-token password'
    ];
    expect(token(`change-password ${serial}`, reset, chosen).output).toMatch(/Do not reuse/);
    expect(token(`change-password ${serial}`, reset, 'Bundok-58').status).toBe(0);
    expect(token(`sign ${serial} bid.txt`, 'Bundok-58').status).toBe(0);
  });

  test('B.3.1 the Participant Admin changes her own password, and the issuer’s copy stops working', () => {
    const issuers = passwords['Participant Admin password'];
    expect(token(`change-admin-password ${serial}`, issuers, 'Ilog-at-7').status).toBe(0);
    expect(token(`reset ${serial}`, issuers).output).toMatch(/Wrong Participant Admin password/);
    passwords['Participant Admin password'] = 'Ilog-at-7';
  });

  test('B.4.5.1.3 a renewal removes the old key only once the new certificate is installed', () => {
    const [old] = objects().keys;
    const admin = passwords['Participant Admin password'];
    const request = token(`request ${serial}`, admin).stdout;
    expect(token(`install ${serial} chain.crt`, admin).output).toMatch(/not for a key that waits/);
    expect(objects()).toEqual({
      keys: expect.arrayContaining([old, expect.not.stringMatching(old)]),
      certificates: [old],
    });

    certify(request);
    passwords = labelled(token(`install ${serial} chain.crt`, admin).stdout);
    const { keys, certificates } = objects();
    expect([keys, keys.includes(old)]).toEqual([certificates, false]);
  });

  test('it is wiped only on purpose', () => {
    const admin = passwords['Participant Admin password'];
    expect(token(`initialise ${serial}`, admin).output).toMatch(/add --wipe/);
    expect(token(`initialise ${serial} --wipe`, admin).status).toBe(0);
    expect(objects()).toEqual({ keys: [], certificates: [] });
  });
});

test('a token that is not inserted, and a library that is not one, each get one sentence', () => {
  expect(token('sign 0123 bid.txt', chosen).output).toBe('E-token 0123 is not inserted.\n');
  expect(bench.run('nross token list --pkcs11 bid.txt').output).toMatch(
    /^bid.txt cannot be used as a PKCS#11 library: .*\n$/,
  );
});
