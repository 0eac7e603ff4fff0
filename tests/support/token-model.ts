import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { softHsm } from './workbench';

const RULES = {
  firstUse: 'a password that the administrator sets must be changed before anything else',
  refusesLogin: 'an expired password fails the login itself',
  stranger: 'the first reader holds a card that the library does not know',
  rsa: 'the token makes only RSA keys, of this many bits',
  busy: 'another program has the token open, so it cannot be wiped',
  pull: 'the token is pulled out at this moment, counting one before each change and one after it',
  outage: 'every call fails: with 1 until the library restarts, with 2 even then',
};

/** A workbench's SoftHSM2 tokens, behind a library that makes them behave as real ones may. */
export class TokenModel {
  constructor(bench) {
    this.bench = bench;
    this.library = bench.path('token-model.so');
    const source = fileURLToPath(new URL('token-model.c', import.meta.url));
    bench.must('gcc -shared -fPIC -I/usr/include/p11-kit-1 -o token-model.so', {
      more: [`-DFOLDER="${bench.folder}"`, `-DSOFTHSM="${softHsm}"`, source],
    });
    mkdirSync(bench.path('drawer'));
  }

  /** Puts these rules in force, and no others. */
  follow(rules = {}) {
    for (const name of Object.keys(RULES)) {
      if (name in rules) this.bench.write({ [name]: String(Number(rules[name])) });
      else rmSync(this.bench.path(name), { force: true });
    }
  }

  expire(serial) {
    this.bench.write({ [`expired-${serial}`]: '1' });
  }

  isExpired(serial) {
    return String(this.bench.read(`expired-${serial}`)) === '1';
  }

  /** Leaves these tokens inserted, and no others. SoftHSM2 names a token's folder by an id that ends with its serial. */
  insertOnly(...serials) {
    for (const place of ['hsm', 'drawer'])
      for (const name of readdirSync(this.bench.path(place))) {
        const wanted = serials.some((serial) => name.replaceAll('-', '').endsWith(serial));
        renameSync(
          this.bench.path(`${place}/${name}`),
          this.bench.path(`${wanted ? 'hsm' : 'drawer'}/${name}`),
        );
      }
  }

  /** By serial, as OpenSC sees them. */
  labels() {
    const listing = this.bench.must(`pkcs11-tool --module ${softHsm} --list-slots`);
    const found = [...listing.matchAll(/token label *: (.*)[^]*?serial num *: (\w+)/g)];
    return Object.fromEntries(found.map(([, label, serial]) => [serial, label]));
  }
}
