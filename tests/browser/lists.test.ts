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
  const visitor = await stage.as(stage.auditor);
  // The page is compared with the answer that it got, because other tests enrol users meanwhile.
  const answers = [];
  visitor.page.on(
    'response',
    (response) => response.url().includes('/api/v1/users?') && answers.push(response),
  );
  const answerTo = (query) =>
    answers.findLast((response) => isDeepStrictEqual(queryIn(response.url()), { ...query, pageSize: '25' }));
  const shows = (query) =>
    eventually(async () => {
      expect(queryOf(visitor)).toEqual(query);
      const { items } = await answerTo(query).json();
      expect(items).not.toEqual([]);
      expect(await column(visitor, 'Username')).toEqual(items.map(({ username }) => username));
    }, 10);

  await visitor.go('Users');
  await visitor.press('Username');
  await visitor.press('Username');
  await visitor.press('Next');
  const sorted = { sort: 'username', order: 'desc' };
  await shows({ ...sorted, page: '2' });
  await visitor.page.reload();
  await shows({ ...sorted, page: '2' });

  await visitor.choose('Role', 'Signatory');
  await visitor.fill({ Search: 'munoz' });
  await shows({ ...sorted, role: 'signatory', search: 'munoz' });
  await visitor.page.reload();
  expect(await visitor.field('Search').inputValue()).toBe('munoz');
  await visitor.page.goBack();
  await shows({ ...sorted, page: '2' });
  await visitor.press('Name');
  await shows({ sort: 'name', order: 'asc' });
});

test('every list says when nothing matches, and sorts by each of its headings', async () => {
  const visitor = await stage.as(stage.issuer);
  const refusals = [];
  visitor.page.on('response', (response) => response.ok() || refusals.push(response.url()));
  for (const list of 'tasks requests renewals participants users tokens certificates audit notifications'.split(
    ' ',
  )) {
    await visitor.open(`/${list}?search=nothing+like+this`);
    await visitor.see(/^No [a-z ]+ matches\.$/);
    await visitor.press('Clear filters');
    await visitor.page.getByRole('table').waitFor();
    for (const heading of await visitor.page.getByRole('columnheader').getByRole('button').all())
      await Promise.all([visitor.page.waitForResponse(/[?&]sort=/), heading.click()]);
  }
  expect(refusals).toEqual([]);
});

test('every page shows that it is loading, then why it failed, and can try again', async () => {
  const visitor = await stage.as(stage.issuer);
  const { id: userId, participantId, tokenSerial } = stage.named('Niño');
  const [{ id }] = (await ask(api.listRequests, { participantId })).items;
  const paths = `tasks dashboard renewals requests requests/${id} requests/${id}/correct pickups participants
    requests/new?participantId=${participantId} requests/new/group-profile participants/${participantId} users
    users/${userId} groups tokens tokens/${tokenSerial} certificates calendar audit notifications account report`;
  const { problem } = new Refusal('not-found', 'It is not here.');
  let failure;
  await visitor.page.route(/\/api\/v1\/(?!session|installation)/, async (route) =>
    (await failure.promise)(route),
  );

  for (const path of paths.split(/\s+/)) {
    failure = Promise.withResolvers();
    await visitor.open(`/${path}`);
    await visitor.see('Loading…');
    failure.resolve((route) => route.fulfill({ status: 404, json: problem }));
    await visitor.see('It is not here.');
  }

  failure = { promise: (route) => route.abort() };
  await visitor.go('Participants');
  await visitor.see('There was no answer. Check your connection.');
  await visitor.inspect('list that failed');
  failure = { promise: (route) => route.continue() };
  await visitor.press('Try again');
  await visitor.see('Habagat Capital');
});

test('the dashboard shows a participant only its own, leads to its lists, and updates by itself', async () => {
  const bank = await stage.newBank(traders('Ana'), {
    validDays: ({ givenName }) => (givenName === 'Ana' ? 9 : undefined),
  });
  const visitor = await stage.visit();
  const counts = (...expected) =>
    eventually(async () => {
      const shown = await visitor.control('list', 'Counts').locator('strong').allInnerTexts();
      expect(shown.map(Number)).toEqual(expected);
    });
  await visitor.page.clock.install();
  await visitor.become(bank.admin);
  await visitor.go('Renewals');
  await counts(0, 1, 0, 0, 2, 0);
  await visitor.see('Ana Lacsamana', visitor.card('Who has not filed'));

  await stage.office.submit(bank.id, renewal(...bank.users));
  await visitor.page.clock.fastForward(10_000);
  await counts(0, 0, 1, 0, 2, 0);
  await visitor.see('Signatory', visitor.card('Where open renewals are waiting'));
  for (const link of ['1 In progress', /^1 .* onwards/, 'Approve']) {
    await visitor.follow(link);
    await visitor.see('1 live certificate');
    expect(await column(visitor, 'Holder')).toEqual([expect.stringContaining('Ana Lacsamana')]);
    await visitor.page.goBack();
  }

  await visitor.open(`/renewals?participantId=${stage.named('Niño').participantId}`);
  await visitor.see('live certificate');
  expect(await visitor.page.locator('main').innerText()).not.toContain('Niño');
  await visitor.become(stage.auditor);
  await visitor.go('Renewals');
  await visitor.see('Bangko Parañaque (made up)', visitor.card('Who has not filed'));
});

test('B.4.5.1.3 when every signatory is due, “Renew all” leaves each request someone to approve it', async () => {
  const bank = await stage.newBank([madeUp('Ana//Lacsamana', ['signatory'])], { validDays: 9 });
  const visitor = await stage.as(bank.admin);
  await visitor.go('Renewals');
  await visitor.see('3 certificates can be renewed now');
  await visitor.press('Renew all that are due');
  await visitor.see('Every certificate that is due has a request.');
  const { items } = await ask(api.listRequests, { participantId: bank.id, kind: 'certificate-renewal' });
  expect(items).toHaveLength(2);
});

test('notifications lead to their request, and can be marked as read', async () => {
  const visitor = await stage.as(stage.named('Dalisay'));
  await visitor.go('Notifications');
  await visitor.choose('Show', 'Unread');
  await visitor.hands.press(visitor.row('Remedios').getByRole('link').first());
  await visitor.card('Timeline').waitFor();
  await visitor.page.goBack();
  await visitor.press('Mark all as read');
  await visitor.see('No notification matches.');
});

test('times are Manila’s, wherever the browser is', async () => {
  const nino = stage.named('Niño');
  const { certificate } = await ask(api.getUser, { userId: nino.id });
  const inManila = new Date(Date.parse(certificate.notAfter) + 8 * 3_600_000);
  const visitor = await stage.as(nino);
  expect(await visitor.read('Expires')).toMatch(
    new RegExp(`^${inManila.getUTCDate()}\\s.*, ${inManila.toISOString().slice(11, 16)} Manila time$`),
  );
});
