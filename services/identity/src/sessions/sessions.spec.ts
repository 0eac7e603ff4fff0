import { beforeEach, expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import { useIdentity } from '../identity.fixture';
import { SessionsService } from './sessions.service';

const { service, enrol, logIn, authenticate, eventsAbout, wait } = useIdentity();

let nino, session;
beforeEach(async () => {
  nino = await enrol();
  session = await logIn(nino);
});

const ended = '401 not-logged-in';
const stateOf = (one, background) =>
  authenticate(one, background).then(
    () => 'open',
    ({ problem }) => `${problem.status} ${problem.code}`,
  );

function after(minutes, background) {
  wait(minutes);
  return stateOf(session, background);
}

test('a session ends after 15 idle minutes, and background calls do not keep it', async () => {
  expect([await after(14), await after(14)]).toEqual(['open', 'open']);
  expect([await after(14, true), await after(2, true)]).toEqual(['open', ended]);
  expect(await after(1)).toBe(ended);
});

test('a session ends after 12 hours, however busy it is', async () => {
  for (let minutes = 14; minutes < 720; minutes += 14) expect(await after(14)).toBe('open');
  expect(await after(7)).toBe(ended);
});

test('B.1 a session is not found under another certificate, even in a query that it shares with its own', async () => {
  const { connection } = await logIn(await enrol('Ligaya/Sison/Dimaano'));
  expect(await Promise.all([stateOf({ ...session, connection }), stateOf(session)])).toEqual([ended, 'open']);
});

test('logging out ends that session alone, and may be repeated', async () => {
  const other = await logIn(nino);
  for (let count = 0; count < 2; count++) await service.perform(lookups.closeSession, session);

  expect([await stateOf(session), await stateOf(other)]).toEqual([ended, 'open']);
  expect(await eventsAbout(nino, 'session.closed')).toHaveLength(1);
});

test('a session is stored without its token, and is forgotten once it is too old to be used', async () => {
  wait(12 * 60 + 1);
  const { sessionToken } = await logIn(nino);
  await service.get(SessionsService).forgetEnded();

  const rows = await service.sql('SELECT * FROM identity.sessions WHERE user_id = $1', [nino.userId]);
  expect(rows.map((row) => row.opened_at.toISOString())).toEqual(['2028-03-06T13:01:00.000Z']);
  expect(JSON.stringify(rows)).not.toContain(sessionToken);
});
