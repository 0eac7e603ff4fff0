import { expect, test } from '@jest/globals';
import { Refusal } from '@nross/policy';
import { useGateway } from '../gateway.fixture';

const holders = new Set();
const { logIn } = useGateway({
  peers: {
    holdsFunction({ userId, function: code }) {
      if (code === 'outage') throw new Refusal('unavailable', 'The profiles service does not answer.');
      return code === 'auction.bid' && holders.has(userId);
    },
  },
});

function bidder(particulars) {
  const user = logIn('user', particulars);
  holders.add(user.id);
  return user;
}

async function decision(user, code) {
  const { statusCode, headers } = await user.send(`GET /access/${code}`);
  return [
    statusCode,
    headers['x-nross-code'],
    headers['x-nross-username'],
    headers['x-nross-participant'],
  ].filter(Boolean);
}

test('C.5 a function in the profile is allowed, and the headers say to whom', async () => {
  const ana = bidder();
  expect(await decision(ana, 'auction.bid')).toEqual([200, ana.username, ana.participantId]);
  expect(await decision(ana, 'trade.report')).toEqual([403, 'function-not-granted']);
});

test('A.2.2 no function is allowed outside the hours', async () => {
  expect(await decision(bidder({ withinHours: false }), 'auction.bid')).toEqual([403, 'outside-hours']);
});

test('no answer is cached: a function or a session that is taken away counts at the next call', async () => {
  const ana = bidder();
  expect(await decision(ana, 'auction.bid')).toContain(200);
  holders.delete(ana.id);
  expect(await decision(ana, 'auction.bid')).toEqual([403, 'function-not-granted']);
  ana.end();
  expect(await decision(ana, 'auction.bid')).toEqual([401, 'not-logged-in']);
});

test('when the profiles cannot be read, the answer is no', async () => {
  expect(await decision(bidder(), 'outage')).toEqual([503, 'unavailable']);
});
