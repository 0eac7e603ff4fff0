import { afterAll, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attributeTypes, ck, failures } from './constants';
import { loadKoffi } from './koffi';
import { structuresOn } from './structures';

const folder = mkdtempSync(join(tmpdir(), 'nross-structures-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** What the C compiler makes of each expression, by p11-kit's header. */
function inC(expressions, prelude = '') {
  const input = `#include <stddef.h>\n#include <stdio.h>\n${prelude}\n#include <p11-kit/pkcs11.h>
    int main(void) { ${expressions.map((one) => `printf("%zu ", (size_t)(${one}));`).join('')} }`;
  const program = join(folder, 'program');
  execFileSync('gcc', ['-w', '-I/usr/include/p11-kit-1', '-o', program, '-xc', '-'], { input });
  const numbers = String(execFileSync(program)).split(' ');
  return Object.fromEntries(expressions.map((one, index) => [one, Number(numbers[index])]));
}

test('our constants are those of the standard’s header', () => {
  const ours = { ...ck, ...attributeTypes, ...failures };
  expect(ours).toEqual(inC(Object.keys(ours)));
});

// With `long` defined away, the header's integers have 32 bits.
test.each([
  ['linux', ''],
  ['win32', '#define CRYPTOKI_FORCE_WIN32\n#define __declspec(what)\n#define long'],
])('on %s our structures are laid out as the header’s are', async (platform, prelude) => {
  const koffi = await loadKoffi();
  const types = structuresOn(platform, koffi);
  const members = {
    CK_FUNCTION_LIST: [types.functionList, { C_Initialize: 'functions' }],
    CK_C_INITIALIZE_ARGS: [types.initializeArgs, { flags: 'flags', pReserved: 'reserved' }],
    CK_TOKEN_INFO: [types.tokenInfo, { label: 'label', serialNumber: 'serial', flags: 'flags' }],
    CK_MECHANISM: [types.mechanism, { pParameter: 'parameter', ulParameterLen: 'length' }],
    CK_MECHANISM_INFO: [types.mechanismInfo, { ulMinKeySize: 'leastBits', ulMaxKeySize: 'mostBits' }],
    CK_ATTRIBUTE: [types.attribute, { pValue: 'value', ulValueLen: 'length' }],
    CK_ULONG: [types.ulong, {}],
  };
  const ours = Object.fromEntries(
    Object.entries(members).flatMap(([name, [type, fields]]) => [
      [`sizeof(${name})`, koffi.sizeof(type)],
      ...Object.entries(fields).map(([field, our]) => [
        `offsetof(${name}, ${field})`,
        koffi.offsetof(type, our),
      ]),
    ]),
  );
  expect(ours).toEqual(inC(Object.keys(ours), prelude));
});
