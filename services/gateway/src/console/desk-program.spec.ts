import { expect, test } from '@jest/globals';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { from, useGateway } from '../gateway.fixture';

const { service, deskFolder } = useGateway();
const download = (file) => service.app.inject({ url: `/desk/${file}`, remoteAddress: from.noToken });
const archive = 'nross-desk-windows-x64.zip';

test('until the desk program is built, the answer says so, and how to build it', async () => {
  const answer = await download(archive);
  expect(answer.statusCode).toBe(404);
  expect(answer.json()).toMatchObject({
    detail: expect.stringContaining('has not been built'),
    remedy: expect.stringContaining('npm run build:desk'),
  });
});

test('B.4.5.1.2.3 someone with no e-token gets the installer and its checksum, and no other file', async () => {
  const content = randomBytes(200_000);
  mkdirSync(deskFolder);
  writeFileSync(join(deskFolder, archive), content);
  writeFileSync(join(deskFolder, `${archive}.sha256`), 'its checksum');
  writeFileSync(join(deskFolder, 'notes.txt'), 'private');

  const { rawPayload, headers } = await download(archive);
  expect(rawPayload.equals(content)).toBe(true);
  expect(headers['content-disposition']).toBe(`attachment; filename="${archive}"`);
  expect((await download(`${archive}.sha256`)).body).toBe('its checksum');
  for (const other of ['notes.txt', '..%2Findex.html']) expect((await download(other)).statusCode).toBe(404);
});
