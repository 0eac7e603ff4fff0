// Finishes every open request in the running sandbox of a data folder, and prints its records before and after.
import { api } from '#product';
import { setTimeout as sleep } from 'node:timers/promises';
import { openOffice, readRecords } from './records.js';
import { sideBySide } from './side-by-side.js';

const office = await openOffice(process.argv[2]);
let decisions = 0;

/** Those who can log in with the token and the passwords that the sandbox has noted for them. */
async function whoLogsIn() {
  await office.dismiss();
  const usernames = await sideBySide(await office.people.all(), async (person) => {
    const seat = await office.seatOf(person).catch(() => undefined);
    return seat ? (await seat.call(api.getSession, {})).user.username : [];
  });
  return usernames.flat();
}

/** A decision is refused as `unavailable` until a workflow that Temporal lost has started again. */
async function carry(request, until) {
  for (const giveUp = Date.now() + 180_000; ; await sleep(1000)) {
    try {
      return await office.carry(request, { until, onStep: () => void decisions++ });
    } catch (error) {
      if (error.problem?.code !== 'unavailable' || Date.now() > giveUp)
        throw new Error(`${request.reference} (${request.kind}) does not finish.`, { cause: error });
    }
  }
}

const before = { ...(await readRecords(office)), loggedIn: await whoLogsIn() };

// A suspension overtakes most of its bank's requests and shuts its signatory out, and a termination overtakes it.
// BTr's own revocation for a report ends by itself, once the form that brought the report reaches BTr.
const followsUp = ({ channel, submittedBy }) => channel === 'report' && !submittedBy;
const open = before.requests.filter((request) => request.status === 'open' && !followsUp(request));
const [suspensions, terminations] = ['participant-suspension', 'participant-termination'].map((kind) =>
  open.filter((request) => request.kind === kind),
);
const last = [...suspensions, ...terminations];
await sideBySide(open, (request) => carry(request, last.includes(request) ? 'endorse' : undefined));
for (const round of [suspensions, terminations]) await sideBySide(round, (request) => carry(request));

const after = { loggedIn: await whoLogsIn(), ...(await readRecords(office)) };
console.log(JSON.stringify({ before, after, decisions }));
await office.dismiss();
