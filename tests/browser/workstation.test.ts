import { expect, test } from '@jest/globals';
import { startWorkstation } from '@nross/workstation';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { request } from 'undici';
import { eventually } from '../support/sandbox';
import { useStage } from './support/stage';
import { typeLogin, unlock } from './support/steps';

const stage = useStage();

async function statusOf(path, headers) {
  const { statusCode, body } = await request(stage.endpoints.console + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: '{}',
  });
  await body.dump();
  return statusCode;
}

test('the workstation answers only its own page and the console', async () => {
  const { console: own, gateway } = stage.endpoints;
  const state = '/workstation/api/getState';
  for (const origin of [own, gateway]) expect(await statusOf(state, { origin })).toBe(200);
  for (const origin of ['https://elsewhere.example', 'null', stage.endpoints.pki])
    for (const path of [state, '/api/v1/requests']) expect(await statusOf(path, { origin })).toBe(403);
  expect(await statusOf('/api/v1/requests', { origin: gateway })).toBe(403);
  const host = `elsewhere.example:${new URL(own).port}`;
  expect(await statusOf(state, { host })).toBe(403);
  expect(await statusOf(state, { host, origin: `http://${host}` })).toBe(403);
});

test('an unlocked token serves only the browser that unlocked it, until it is removed', async () => {
  const [tab, other] = [await stage.as(stage.auditor), await stage.visit()];
  await other.open('/audit');
  await other.see('No e-token');
  await tab.follow('Switch person');
  await tab.press(/^Remove token/);
  await tab.control('link', 'Back to the console').waitFor({ state: 'detached' });
  await tab.open('/audit');
  await tab.see('No e-token');
});

test('both pages run no script but their own', async () => {
  const tab = await stage.visit();
  for (const path of ['/workstation/', '/tasks']) {
    await tab.open(path);
    await tab.page.evaluate(() =>
      document.body.insertAdjacentHTML('beforeend', '<img src="data:," onerror="1">'),
    );
    await eventually(() => expect(tab.faults.splice(0)).toEqual([expect.stringMatching(/^script-src/)]), 5);
  }
});

test('a workstation outside a sandbox shows no roles or passwords, and logs nobody in by itself', async () => {
  const {
    tokens,
    stage: { gateway },
  } = stage.office;
  const workstation = await startWorkstation({
    port: 23_300,
    gateway,
    tokens,
    allowRepeatedLetters: false,
    pageFolder: fileURLToPath(new URL('../../dist/workstation', import.meta.url)),
    log: pino({ enabled: false }),
  });
  try {
    const { username, password, tokenSerial, tokenPassword } = stage.auditor;
    const tab = await stage.visit('desktop', { baseURL: 'http://127.0.0.1:23300' });
    await tab.findToken(tokenSerial);
    await tab.seeHeading('Choose your e-token');
    await tab.inspect('workstation outside a sandbox');
    expect(await tab.control('button', /^Log in/).count()).toBe(0);
    const state = await (await tab.page.request.post('/workstation/api/getState', { data: {} })).text();
    expect(state).toContain(tokenSerial);
    for (const secret of [password, tokenPassword, '"auditor"']) expect(state).not.toContain(secret);

    await unlock(tab, tokenSerial, tokenPassword);
    await typeLogin(tab, username, password);
    await tab.seeHeading('Renewals');
  } finally {
    await workstation.stop();
  }
});
