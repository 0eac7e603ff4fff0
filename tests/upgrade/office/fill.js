// Leaves requests open in the running sandbox of a data folder, and prints its records.
import { api } from '#product';
import { contentOf, traders } from './forms.js';
import { openSteps } from './open-steps.js';
import { openOffice, readRecords } from './records.js';
import { sideBySide } from './side-by-side.js';

const office = await openOffice(process.argv[2]);
const reason = 'A made-up reason.';
const times = (count, work) => sideBySide(Array.from({ length: count }), work);

/** Certificates are short enough to be renewed at once. */
const complete = async (bank, content) => office.carry(await office.record(bank, content), { validDays: 20 });
const onboard = async () => (await complete(undefined, contentOf('participant-onboarding'))).participantId;

const sendBy = {
  online: (bank, content) => office.submit(bank, content),
  paper: (bank, content) => office.record(bank, content),
  treasury: async (participantId, content) =>
    (await office.holder('user-administrator')).call(api.submitRequest, { participantId, content }),
  report: async (bank, { kind, userId }) =>
    (await office.holder('participant-admin', bank)).call(api.reportToken, {
      userId,
      ground: kind === 'token-replacement' ? 'lost' : 'compromised',
    }),
};

async function sendBack({ id }) {
  const [task] = (await office.settled(id)).tasks;
  const [, seat] = await office.whoMayTake(task);
  return seat.call(api.returnRequest, { taskId: task.id, reason });
}

/** Takes each user of an endorsed batch as far as a step of their own, or to the end. */
async function spread({ id, users }, steps) {
  for (const [index, { userId }] of users.entries()) {
    for (;;) {
      const task = (await office.settled(id)).tasks.find((one) => one.userId === userId);
      if (!task || task.step === steps[index]) break;
      await office.take(task, (await office.whoMayTake(task))[1]);
    }
  }
}

// One bank has all the requests about users. A bank has one request of each other kind at most.
const [usersBank, terminated, ...others] = await times(9, onboard);
const [active, suspended] = [others.slice(0, 4), others.slice(4)];
await sideBySide(suspended, (bank) => complete(bank, contentOf('participant-suspension')));
const banksFor = {
  'participant-onboarding': [],
  'participant-details': active,
  'participant-suspension': active,
  'participant-reinstatement': suspended,
  'participant-termination': [...active, terminated],
  'group-profile': [],
  'continuity-access': active,
};

const enrol = async (count) =>
  (await complete(usersBank, { kind: 'user-enrolment', users: traders(count) })).users.map((u) => u.userId);

await sideBySide(Object.entries(openSteps), async ([kind, channels]) => {
  const cells = Object.entries(channels);
  const userIds = kind in banksFor || kind === 'user-enrolment' ? [] : await enrol(cells.length);
  for (const [turn, [step, channel]] of cells.entries()) {
    const bank = kind in banksFor ? banksFor[kind][turn] : usersBank;
    const request = await sendBy[channel](bank, contentOf(kind, { userId: userIds[turn], turn }));
    await (step === 'correct' ? sendBack(request) : office.carry(request, { until: step }));
  }
});

const reach = async (content, until) => office.carry(await office.record(usersBank, content), { until });
const resign = (userId) =>
  complete(usersBank, { kind: 'certificate-revocation', userIds: [userId], ground: 'resigned' });

/** Requests with a past, which a workflow that starts again must find its way through. */
const histories = {
  async enrolmentAtEveryStep() {
    const batch = await reach({ kind: 'user-enrolment', users: traders(5) }, 'application-password');
    await spread(batch, [undefined, 'application-password', 'issue', 'book-pickup', 'hand-over']);
    return batch;
  },
  async revocationHalfDone() {
    const batch = await reach(
      { kind: 'certificate-revocation', userIds: await enrol(2), ground: 'transferred' },
      'revoke',
    );
    await spread(batch, [undefined, 'revoke']);
    return batch;
  },
  async renewalOvertakenInReview() {
    const userIds = await enrol(2);
    const batch = await reach({ kind: 'certificate-renewal', userIds }, 'endorse');
    await resign(userIds[0]);
    return batch;
  },
  async renewalOvertakenAfterIssue() {
    const userIds = await enrol(2);
    const batch = await reach({ kind: 'certificate-renewal', userIds }, 'hand-over');
    await resign(userIds[0]);
    return office.settled(batch.id);
  },
  async correctedAndRebooked() {
    const request = await sendBack(await office.record(usersBank, contentOf('user-enrolment')));
    const [task] = (await office.carry(request, { until: 'hand-over' })).tasks;
    const admin = await office.holder('participant-admin', usersBank);
    const { slots } = await admin.call(api.listPickupSlots, {});
    return admin.call(api.bookPickup, { taskId: task.id, slot: slots[9].slot });
  },
  async withdrawn() {
    const { id } = await reach(contentOf('user-enrolment'), 'issue');
    const admin = await office.holder('participant-admin', usersBank);
    return admin.call(api.withdrawRequest, { requestId: id, reason });
  },
};
const named = await sideBySide(Object.entries(histories), async ([name, make]) => [name, (await make()).id]);

console.log(JSON.stringify({ ...(await readRecords(office)), histories: Object.fromEntries(named) }));
await office.dismiss();
