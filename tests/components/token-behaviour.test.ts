import { afterAll, afterEach, describe, expect, test } from '@jest/globals';
import { createHsmKey, openHsmKey, Pkcs11Tokens, Tokens } from '@nross/token';
import { verify, X509Certificate } from 'node:crypto';
import { TokenModel } from '../support/token-model';
import { softHsm, Workbench } from '../support/workbench';

// The model refuses any call on the main thread, so each of these tests also shows that calls stay off the event loop.
const bench = new Workbench();
const model = new TokenModel(bench);
const driver = new Pkcs11Tokens(model.library);
const tokens = new Tokens(driver);
const factory = { adminPassword: 'factory-1234' };
const ligaya = { username: 'mubdld01', givenName: 'Ligaya', familyName: 'Dimaano' };
const nino = { username: 'mubdnp02', givenName: 'Nino', familyName: 'Penaflor' };
const [chosen, another] = ['Tubig-47', 'Bundok-58'];
const bid = Buffer.from('Bid ₱50,000,000');

bench.outsideAuthority('root');
afterEach(async () => {
  model.follow();
  await emptyDesk();
});
afterAll(() => bench.remove());

/** Asking for a token that is not there makes the library look again. */
const lookAgain = () => tokens.unlock('none', chosen).catch(() => undefined);
function emptyDesk() {
  model.insertOnly();
  return lookAgain();
}
const refusal = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const blank = () => driver.initialise(undefined, factory.adminPassword);
/** As the vendor's tool, or version 0.1.0, leaves it. */
async function blankLabelled(label) {
  const before = model.labels();
  bench.must('softhsm2-util --init-token --free --so-pin factory-1234 --pin hsm-pin-2026 --label', {
    more: [label],
  });
  await lookAgain();
  return Object.keys(model.labels()).find((serial) => !(serial in before));
}

function certificateFor({ username, givenName, familyName }, request) {
  bench.write({ 'user.csr': request });
  const certificate = bench.must(
    'openssl x509 -req -in user.csr -CA root.crt -CAkey root.key -days 30 -subj',
    {
      more: [`/O=Made-up Bank/GN=${givenName}/SN=${familyName}/CN=${username}`],
    },
  );
  return { certificate, chain: [String(bench.read('root.crt'))] };
}
const issue = (serial, owner, desk = factory) =>
  tokens.personalise(serial, owner, async (request) => certificateFor(owner, request), desk);
async function inUse() {
  const serial = await blank();
  const issued = await issue(serial, ligaya);
  await tokens.changePassword(serial, issued.tokenPassword, chosen);
  return { serial, ...issued };
}
/** Who signed, as OpenSSL finds it. */
async function signerWith(serial, password) {
  bench.write({ bid, 'bid.p7s': await tokens.sign(serial, password, bid) });
  bench.must(
    'openssl cms -verify -binary -inform DER -in bid.p7s -content bid -CAfile root.crt -purpose any -signer by',
  );
  return /CN=(\w+)/.exec(new X509Certificate(bench.read('by')).subject)[1];
}

describe('a token’s label', () => {
  test('has its serial when it is blank, and its holder’s username too from its issue on', async () => {
    const [own, stock] = [await blank(), await blank()];
    expect(model.labels()).toEqual({ [own]: `NRoSS ${own}`, [stock]: `NRoSS ${stock}` });
    const { adminPassword } = await issue(own, ligaya);
    expect(model.labels()).toEqual({ [own]: `mubdld01 ${own}`, [stock]: `NRoSS ${stock}` });

    await driver.initialise(own, adminPassword);
    expect(model.labels()[own]).toBe(`NRoSS ${own}`);
  });

  test('B.4.5.1.3 stays at a renewal, which keeps the old key meanwhile, and changes when a spare goes to another', async () => {
    const { serial, adminPassword, certificate } = await inUse();
    await tokens.requestCertificate(serial, { adminPassword, username: ligaya.username });
    expect(await driver.list()).toMatchObject([{ label: `mubdld01 ${serial}`, certificate }]);

    expect(await refusal(issue(serial, nino))).toMatchObject({ code: 'wrong-password' });
    expect(await driver.list()).toMatchObject([{ certificate }]);
    await issue(serial, nino, { adminPassword });
    expect(model.labels()).toEqual({ [serial]: `mubdnp02 ${serial}` });
  });

  test('does not keep the name of a user whose issue was abandoned', async () => {
    const serial = await blank();
    await tokens.requestCertificate(serial, { ...factory, username: ligaya.username });
    await issue(serial, nino);
    expect(model.labels()).toEqual({ [serial]: `mubdnp02 ${serial}` });
  });

  test('from version 0.1.0 is replaced on a blank token, and kept on one in use, which still works', async () => {
    const used = await blankLabelled('NRoSS e-token');
    model.follow({ busy: true });
    const first = await issue(used, ligaya);
    model.follow();
    const stock = await blankLabelled('NRoSS e-token');
    expect(bench.must(`nross token list --pkcs11 ${softHsm}`).match(/shares its label/g)).toHaveLength(2);

    await issue(stock, nino);
    const { tokenPassword } = await issue(used, ligaya, { adminPassword: first.adminPassword });
    await tokens.changePassword(used, tokenPassword, chosen);
    expect(await signerWith(used, chosen)).toBe('mubdld01');
    expect(model.labels()).toEqual({ [used]: 'NRoSS e-token', [stock]: `mubdnp02 ${stock}` });
  });

  test('from the vendor’s tool is left alone, since a wipe might undo that tool’s settings', async () => {
    const serial = await blankLabelled('BTr 0042');
    await issue(serial, ligaya);
    expect(model.labels()).toEqual({ [serial]: 'BTr 0042' });
  });

  test('that names another user stops the issue while a browser keeps the token from being wiped', async () => {
    const { serial, adminPassword } = await inUse();
    model.follow({ busy: true });
    expect((await refusal(issue(serial, nino, { adminPassword }))).message).toMatch(
      /in use by another program/,
    );
  });

  test('is set by "nross token request --for", which does not wipe another’s key', async () => {
    const [{ serial: used, adminPassword }, stock] = [await inUse(), await blank()];
    const request = (serial, password) =>
      bench.run(`nross token request ${serial} --for MUBDNP02 --pkcs11 ${softHsm}`, { secrets: [password] })
        .output;
    expect(request(used, adminPassword)).toMatch(/holds the key of Ligaya Dimaano/);
    expect(request(stock, factory.adminPassword)).toMatch(/BEGIN CERTIFICATE REQUEST/);
    expect(model.labels()).toEqual({ [used]: `mubdld01 ${used}`, [stock]: `mubdnp02 ${stock}` });
  });
});

describe.each([
  ['after the login', {}],
  ['at the login', { refusesLogin: true }],
])('a token that refuses an expired password %s', (_, rules) => {
  test('B.3.1 with "change at first use" is issued and reset, and each time demands the change itself', async () => {
    model.follow({ ...rules, firstUse: true });
    const serial = await blank();
    const { tokenPassword, adminPassword } = await issue(serial, ligaya);
    expect(model.isExpired(serial)).toBe(true);
    expect(await refusal(tokens.unlock(serial, tokenPassword))).toMatchObject({
      code: 'password-change-required',
    });
    await tokens.changePassword(serial, tokenPassword, chosen);
    expect(await signerWith(serial, chosen)).toBe('mubdld01');

    const reset = await tokens.resetPassword(serial, adminPassword);
    expect(model.isExpired(serial)).toBe(true);
    await tokens.changePassword(serial, reset, another);
    expect(await signerWith(serial, another)).toBe('mubdld01');
  });

  test('B.3.4.3.4 has it changed by the same rules, history included', async () => {
    const { serial } = await inUse();
    await tokens.changePassword(serial, chosen, another);
    model.follow(rules);
    model.expire(serial);
    const change = (...passwords) => refusal(tokens.changePassword(serial, ...passwords));

    expect((await refusal(tokens.sign(serial, another, bid))).message).toMatch(/demands a new password/);
    expect(await change('Wrong-one-1', 'Dagat-69x')).toMatchObject({ code: 'wrong-password' });
    expect(await change(another, 'short')).toMatchObject({ code: 'password-refused' });
    expect(model.isExpired(serial)).toBe(true);
    expect((await change(another, chosen)).message).toMatch(/Do not reuse/);
    expect(await refusal(tokens.unlock(serial, another))).toMatchObject({ code: 'password-change-required' });

    model.expire(serial);
    expect(await change(another, 'Dagat-69x')).toBeUndefined();
    expect(await signerWith(serial, 'Dagat-69x')).toBe('mubdld01');
    expect((await change('Dagat-69x', chosen)).message).toMatch(/Do not reuse/);
  });
});

test('a stranger’s card in another reader is passed over', async () => {
  model.follow({ stranger: true });
  const { serial } = await inUse();
  expect(await tokens.list()).toMatchObject([{ serial, damaged: false }]);
  expect(await signerWith(serial, chosen)).toBe('mubdld01');
});

test('a token that is inserted at an empty desk is listed, by a library that looks only when it starts', async () => {
  const { serial } = await inUse();
  await emptyDesk();
  expect(await tokens.list()).toEqual([]);
  model.insertOnly(serial);
  expect(await tokens.list()).toMatchObject([{ serial, holder: { username: 'mubdld01' } }]);
});

describe('the kind of key', () => {
  test.each([
    [{}, { namedCurve: 'prime256v1' }],
    [{ rsa: 2048 }, { modulusLength: 2048 }],
    [{ rsa: 3072 }, { modulusLength: 3072 }],
  ])('follows the token’s mechanisms: under %j it is %j', async (rules, kind) => {
    model.follow(rules);
    const { serial, certificate } = await inUse();
    expect(new X509Certificate(certificate).publicKey.asymmetricKeyDetails).toMatchObject(kind);
    expect(await signerWith(serial, chosen)).toBe('mubdld01');
  });

  test('follows them in "nross token request" too, and one that the token cannot make is refused by name', async () => {
    const serial = await blank();
    const request = (more = '') =>
      bench.run(`nross token request ${serial} --pkcs11 token-model.so${more}`, {
        secrets: [factory.adminPassword],
        env: { LD_LIBRARY_PATH: bench.folder },
      }).output;
    model.follow({ rsa: 1024 });
    expect(request()).toMatch(/can make neither/);
    model.follow({ rsa: 2048 });
    expect(request(' --key p-256')).toMatch(/cannot make a key of the kind p-256. It can make rsa-2048/);
    bench.write({ 'user.csr': request() });
    expect(bench.must('openssl req -in user.csr -noout -text')).toContain('2048 bit');
  });
});

describe('a token that is pulled out half way', () => {
  /** Pulls it out before and after each change that `step` makes, and puts it back for `finish`. */
  async function atEveryMoment(prepare, step, finish) {
    for (let pull = 1; ; pull++) {
      const state = await prepare();
      model.follow({ firstUse: true, pull });
      const error = await refusal(step(state));
      const wasPulled = String(bench.read('pull')) === '0';
      model.follow({ firstUse: true });
      if (!wasPulled) return expect([error, pull > 2]).toEqual([undefined, true]);
      expect(error.message).toMatch(/is not inserted|was pulled out/);
      await finish(state, error);

      await emptyDesk();
    }
  }
  /** A change of password without the policy, whose hashing is slow. Returns the history. */
  const choose = (serial, current, next) =>
    driver.logIn(serial, 'user', current, async ({ record, setUserPassword }) => {
      await setUserPassword(next, {
        ...record,
        chosenAt: new Date().toISOString(),
        history: [next, ...record.history],
      });
      return record.history;
    });
  async function used() {
    const serial = await blank();
    const issued = await issue(serial, ligaya);
    await choose(serial, issued.tokenPassword, chosen);
    return { serial, ...issued };
  }
  /** Tries the other password if the first is refused, as the failure said to. */
  const withEither = (first, other, work) =>
    work(first).catch((error) =>
      other && error.code === 'wrong-password' ? work(other) : Promise.reject(error),
    );

  test('through its initialising is labelled by a second try', () =>
    atEveryMoment(
      () => undefined,
      blank,
      async () => {
        const [done] = (await driver.list()).filter(({ label, serial }) => label === `NRoSS ${serial}`);
        const serial = done?.serial ?? (await blank());
        expect(model.labels()).toEqual({ [serial]: `NRoSS ${serial}` });
      },
    ));

  test.each([
    ['its issue', async () => ({ serial: await blank(), ...factory })],
    ['its renewal', used],
  ])('B.4.5.1.2.2 through %s is finished by a second try, with one certificate', (_, prepare) => {
    const step = async (state, adminPassword = state.adminPassword) => {
      const desk = { adminPassword, username: ligaya.username };
      state.issued ??= certificateFor(ligaya, await tokens.requestCertificate(state.serial, desk));
      return tokens.install(state.serial, state.issued, desk);
    };
    return atEveryMoment(prepare, step, async (state, error) => {
      const other = error.secretAdvice?.split(' ').at(-1);
      expect(error.message).not.toContain(String(other));
      const { tokenPassword } = await withEither(state.adminPassword, other, (one) => step(state, one));
      await choose(state.serial, tokenPassword, another);
      expect(await signerWith(state.serial, another)).toBe('mubdld01');
      expect(String(bench.read('by'))).toBe(state.issued.certificate);
      const objects = bench.must(`pkcs11-tool --module ${softHsm} --login --pin ${another} --list-objects`);
      expect(objects.match(/^\w+ (Key )?object/gim)).toHaveLength(5);
    });
  });

  test('B.3.2.2.2 through a reset is finished by a second try, and keeps its history', () => {
    const reset = ({ serial, adminPassword }) => tokens.resetPassword(serial, adminPassword);
    return atEveryMoment(used, reset, async (state) => {
      expect(await choose(state.serial, await reset(state), another)).toEqual([chosen]);
    });
  });

  test.each([false, true])(
    'through a change of password (expired: %s) has one of the two, and says so',
    (expired) =>
      atEveryMoment(
        async () => {
          const state = await used();
          if (expired) model.expire(state.serial);
          return state;
        },
        ({ serial }) => choose(serial, chosen, another),
        async ({ serial }, error) => {
          expect(error.message).toMatch(
            /If your current password is then refused, the token has the new one/,
          );
          await withEither(chosen, another, (current) => choose(serial, current, 'Dagat-69x'));
          expect(await signerWith(serial, 'Dagat-69x')).toBe('mubdld01');
        },
      ),
  );
});

test('an HSM signs again after an outage that its library must be restarted for', async () => {
  const place = { library: model.library, serial: await blankLabelled('CA') };
  const signer = await openHsmKey(await createHsmKey(place, 'hsm-pin-2026', 'p-256', 'CA'), 'hsm-pin-2026');
  const signs = async () => verify('sha256', bid, signer.publicKey, await signer.sign(bid));
  expect(await Promise.all([signs(), signs(), signs()])).toEqual([true, true, true]);

  model.follow({ outage: 2 });
  await expect(signs()).rejects.toThrow(/CKR_DEVICE_ERROR/);
  await expect(signs()).rejects.toThrow(/CKR_DEVICE_ERROR/);
  model.follow({ outage: 1 });
  expect(await signs()).toBe(true);

  await lookAgain();
  expect(await signs()).toBe(true);
});
