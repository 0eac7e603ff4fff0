import { afterAll, expect } from '@jest/globals';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { newDataFolder, nross } from './nross-process.js';

/** Gives a maker of data folders, which are removed when the test file ends. */
export function useDataFolders() {
  const folders = [];
  afterAll(() => folders.forEach((path) => rmSync(dirname(path), { recursive: true })));
  return (settings) => {
    folders.push(newDataFolder(settings));
    return folders.at(-1);
  };
}

/** The one line that a start is refused with. */
export async function refusedStart(data, port, options) {
  const { code, output } = await nross(['up', '--data', data, '--port', String(port)], options).ended;
  expect({ code, output }).toEqual({ code: 1, output: expect.stringMatching(/^.+\n$/) });
  return output.trim();
}

export async function listen(port) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  return server;
}
