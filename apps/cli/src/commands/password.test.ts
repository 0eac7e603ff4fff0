import { PassThrough } from 'node:stream';
import { afterEach, expect, jest, test } from '@jest/globals';
import { passwordCommand } from './password';

const ARGUMENTS = 'check --username bpqdnrp01 --given-name Niño --middle-name Reyes --family-name Peñaflor';

async function check(input: string | Buffer, terminal = {}) {
  const stdin = Object.assign(new PassThrough().end(input), terminal);
  jest.spyOn(process, 'stdin', 'get').mockReturnValue(stdin as unknown as typeof process.stdin);
  const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
  await passwordCommand().parseAsync(ARGUMENTS.split(' '), { from: 'user' });
  const clauses = log.mock.calls.flatMap(([line]) => /^B[.\d]+/.exec(String(line)) ?? []);
  return { exitCode: process.exitCode ?? 0, clauses };
}

afterEach(() => {
  jest.restoreAllMocks();
  process.exitCode = 0;
});

test.each([
  ['nothing', 'Tubig-47'],
  ['a newline', 'Tubig-47\n'],
  ['a byte-order mark and CRLF', '\ufeffTubig-47\r\n'],
  ['UTF-16', Buffer.from('\ufeffTubig-47\r\n', 'utf16le')],
])('B.3.4 a good password wrapped in %s exits 0', async (_, input) => {
  expect(await check(input)).toEqual({ exitCode: 0, clauses: [] });
});

test.each([
  ['reyes', ['B.3.4.1', 'B.3.4.1', 'B.3.4.3.2']],
  ['Tubig-47\n\n', ['B.3.4.3.5']],
  ['Tubig-47 \n', ['B.3.4.3.5']],
  ['', ['B.3.4.1', 'B.3.4.1']],
])('B.3.4 the password %j exits 1 with each clause broken on its own line', async (input, clauses) => {
  expect(await check(input)).toEqual({ exitCode: 1, clauses });
});

test('B.3.4.3.2 a name is recognised in Latin-1 input', async () => {
  expect((await check(Buffer.from('Niño-4712', 'latin1'))).clauses).toEqual(['B.3.4.3.2']);
});

test('B.3.3 on a terminal the password is not shown', async () => {
  const setRawMode = jest.fn();
  const writes = [process.stdout, process.stderr].map((out) =>
    jest.spyOn(out, 'write').mockReturnValue(true),
  );
  expect(await check('Tubig-47\r', { isTTY: true, setRawMode })).toEqual({ exitCode: 0, clauses: [] });
  expect(setRawMode.mock.calls).toEqual([[true], [false]]);
  expect(writes.flatMap((write) => write.mock.calls.map(([text]) => text))).toEqual(['Password: ', '\n']);
});
