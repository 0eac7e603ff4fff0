import { expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { isDeepStrictEqual } from 'node:util';
import { paperworkOf, renewal, traders } from '../support/paperwork';
import { eventually } from '../support/sandbox';
import { useStage } from './support/stage';

const stage = useStage();
const { ask } = paperworkOf(() => stage.office);

const column = ({ page }, label) => page.locator(`td[data-label^="${label}"]`).allInnerTexts();
const queryIn = (url) => Object.fromEntries(new URL(url).searchParams);
const queryOf = ({ page }) => queryIn(page.url());

test('a list keeps its search, filter, sort and page in the address', async () => {
  const tab = await stage.as(stage.auditor);
  // The page is compared with the answer that it got, because other tests enrol users meanwhile.
  const answers = [];
  tab.page.on('response', (response) => response.url().includes('/api/v1/users?') && answers.push(response));
  const answerTo = (query) =>
    answers.findLast((response) => isDeepStrictEqual(queryIn(response.url()), { ...query, pageSize: '25' }));
  const shows = (query) =>
    eventually(async () => {
      expect(queryOf(tab)).toEqual(query);
      const { items } = await answerTo(query).json();
      expect(items).not.toEqual([]);
      expect(await column(tab, 'Username')).toEqual(items.map(({ username }) => username));
    }, 10);

  await tab.go('Users');
  await tab.press('Username');
  await tab.press('Username');
  await tab.press('Next');
  const sorted = { sort: 'username', order: 'desc' };
  await shows({ ...sorted, page: '2' });
  await tab.page.reload();
  await shows({ ...sorted, page: '2' });

  await tab.choose('Role', 'Signatory');
  await tab.fill({ Search: 'munoz' });
  await shows({ ...sorted, role: 'signatory', search: 'munoz' });
  await tab.page.reload();
  expect(await tab.field('Search').inputValue()).toBe('munoz');
  await tab.page.goBack();
  await shows({ ...sorted, page: '2' });
  await tab.press('Name');
  await shows({ sort: 'name', order: 'asc' });
});

test('every list says when nothing matches, and sorts by each of its headings', async () => {
  const tab = await stage.as(stage.issuer);
  const refusals = [];
  tab.page.on('response', (response) => response.ok() || refusals.push(response.url()));
  for (const list of 'tasks requests renewals participants users tokens certificates audit notifications'.split(
    ' ',
  )) {
    await tab.open(`/${list}?search=nothing+like+this`);
    await tab.see(/^No [a-z ]+ matches\.$/);
    await tab.press('Clear filters');
    await tab.page.getByRole('table').waitFor();
    for (const heading of await tab.page.getByRole('columnheader').getByRole('button').all())
      await Promise.all([tab.page.waitForResponse(/[?&]sort=/), heading.click()]);
  }
  expect(refusals).toEqual([]);
});

test('every page shows that it is loading, then why it failed, and can try again', async () => {
  const tab = await stage.as(stage.issuer);
  const { id: userId, participantId, tokenSerial } = stage.named('Niño');
  const [{ id }] = (await ask(api.listRequests, { participantId })).items;
  const paths = `tasks dashboard renewals requests requests/${id} requests/${id}/correct pickups participants
    requests/new?participantId=${participantId} requests/new/group-profile participants/${participantId} users
    users/${userId} groups tokens tokens/${tokenSerial} certificates calendar audit notifications account report`;
  const { problem } = new Refusal('not-found', 'It is not here.');
  let failure;
  await tab.page.route(/\/api\/v1\/(?!session|installation)/, async (route) =>
    (await failure.promise)(route),
  );

  for (const path of paths.split(/\s+/)) {
    failure = Promise.withResolvers();
    await tab.open(`/${path}`);
    await tab.see('Loading…');
    failure.resolve((route) => route.fulfill({ status: 404, json: problem }));
    await tab.see('It is not here.');
  }

  failure = { promise: (route) => route.abort() };
  await tab.go('Participants');
  await tab.see('There was no answer. Check your connection, and that your e-token is inserted.');
  await tab.inspect('list that failed');
  failure = { promise: (route) => route.continue() };
  await tab.press('Try again');
  await tab.see('Habagat Capital');
});

test('the dashboard shows a participant only its own, leads to its lists, and updates by itself', async () => {
  const bank = await stage.newBank(traders('Ana'), {
    validDays: ({ givenName }) => (givenName === 'Ana' ? 9 : undefined),
  });
  const tab = await stage.visit();
  const counts = (...expected) =>
    eventually(async () => {
      const shown = await tab.control('list', 'Counts').locator('strong').allInnerTexts();
      expect(shown.map(Number)).toEqual(expected);
    });
  await tab.page.clock.install();
  await tab.become(bank.admin);
  await tab.go('Renewals');
  await counts(0, 1, 0, 0, 2, 0);
  await tab.see('Ana Lacsamana', tab.card('Who has not filed'));

  await stage.office.submit(bank.id, renewal(...bank.users));
  await tab.page.clock.fastForward(10_000);
  await counts(0, 0, 1, 0, 2, 0);
  await tab.see('Signatory', tab.card('Where open renewals are waiting'));
  for (const link of ['1 In progress', /^1 .* onwards/, 'Approve']) {
    await tab.follow(link);
    await tab.see('1 live certificate');
    expect(await column(tab, 'Holder')).toEqual([expect.stringContaining('Ana Lacsamana')]);
    await tab.page.goBack();
  }

  await tab.open(`/renewals?participantId=${stage.named('Niño').participantId}`);
  await tab.see('live certificate');
  expect(await tab.page.locator('main').innerText()).not.toContain('Niño');
  await tab.become(stage.auditor);
  await tab.go('Renewals');
  await tab.see('Bangko Parañaque (made up)', tab.card('Who has not filed'));
});

test('B.4.5.1.3 when every signatory is due, “Renew all” leaves each request someone to approve it', async () => {
  const bank = await stage.newBank([madeUp('Ana//Lacsamana', ['signatory'])], { validDays: 9 });
  const tab = await stage.as(bank.admin);
  await tab.go('Renewals');
  await tab.see('3 certificates can be renewed now');
  await tab.press('Renew all that are due');
  await tab.see('Every certificate that is due has a request.');
  const { items } = await ask(api.listRequests, { participantId: bank.id, kind: 'certificate-renewal' });
  expect(items).toHaveLength(2);
});

test('notifications lead to their request, and can be marked as read', async () => {
  const tab = await stage.as(stage.named('Dalisay'));
  await tab.go('Notifications');
  await tab.choose('Show', 'Unread');
  await tab.hands.press(tab.row('Remedios').getByRole('link').first());
  await tab.card('Timeline').waitFor();
  await tab.page.goBack();
  await tab.press('Mark all as read');
  await tab.see('No notification matches.');
});

test('times are Manila’s, wherever the browser is', async () => {
  const nino = stage.named('Niño');
  const { certificate } = await ask(api.getUser, { userId: nino.id });
  const inManila = new Date(Date.parse(certificate.notAfter) + 8 * 3_600_000);
  const tab = await stage.as(nino);
  expect(await tab.read('Expires')).toMatch(
    new RegExp(`^${inManila.getUTCDate()}\\s.*, ${inManila.toISOString().slice(11, 16)} Manila time$`),
  );
});
