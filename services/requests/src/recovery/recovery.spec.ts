import { beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { WorkflowGone } from '@nross/platform';
import { addDays, Refusal } from '@nross/policy';
import { refusalOf } from '@nross/testing';
import { certificateEvents } from '../certificates.fixture';
import { amendment, renewal } from '../forms.fixture';
import { RenewalClocksService } from '../renewals/renewal-clocks.service';
import { useRequests } from '../requests.fixture';
import { WorkflowsService } from '../workflows/workflows.service';
import { RecoveryService } from './recovery.service';

const { service, temporal, neighbours, as, submit, waitFor, open, close, withdraw, read } = useRequests();
const bank = neighbours.addBank();
const [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
const recovery = () => service.get(RecoveryService);
const wait = (minutes) => void (service.now = addDays(service.now, minutes / (24 * 60)));

// Recovery looks at every open request, so a test leaves none for the next.
beforeEach(async () => {
  for (const request of (await as(bank.admin, api.listRequests, { status: 'open' })).items)
    await close(request, 'rejected');
});

/** What the timed jobs ask of Temporal in one round. */
async function round() {
  temporal.calls.length = 0;
  await recovery().noticeLoss();
  await recovery().restartAsAsked();
  await service.get(WorkflowsService).startWaiting();
  await service.get(RenewalClocksService).startAndStopTimers();
  return [...temporal.calls];
}

test('a request that is filed while Temporal is down is accepted, and started once it is back', async () => {
  temporal.failure = new Refusal('unavailable', 'The workflow engine did not answer in time.');
  const { id, status } = await submit(bank.admin, amendment(ana));
  expect(status).toBe('open');
  temporal.failure = undefined;
  expect([await round(), await round()]).toEqual([[`start profileAmendment request/${id}`], []]);
});

test('when Temporal’s data is new, the open requests and the renewal timers start again, once', async () => {
  await service.deliver(certificateEvents(service).issued(ana));
  await close(await submit(bank.admin, amendment(ana)), 'completed');
  const { id } = await submit(bank.admin, amendment(ben));
  await round();

  temporal.namespace = 'second';
  expect([await round(), await round()]).toEqual([
    [`start profileAmendment request/${id}`, `start certificateLife certificate/${ana.certificate.serial}`],
    [],
  ]);
  expect(await service.published('workflows.lost')).toMatchObject([{ details: { requests: 1, timers: 1 } }]);
});

test('a workflow that starts again is given the decisions on record, and then the task that is open', async () => {
  const request = await submit(bank.admin, amendment(ana));
  await as(bank.signatory, api.approve, { taskId: await open(request, 'approve', { sequence: 1 }) });
  const [decidedAt, waiting] = [service.now.getTime(), await waitFor(request, 'evaluate', { sequence: 2 })];

  wait(24 * 60);
  expect(await waitFor(request, 'approve', { sequence: 1 })).toMatchObject({
    decided: { action: 'approve', by: { id: bank.signatory.id }, at: decidedAt },
  });
  expect(await waitFor(request, 'evaluate', { sequence: 2 })).toEqual(waiting);
  wait(1);
  await expect(waitFor(request, 'endorse', { sequence: 2 })).rejects.toThrow('its record is at evaluate');
});

test('a person whose request has lost its workflow is told to try again, and not that it has ended', async () => {
  const request = await submit(bank.admin, amendment(ana));
  const taskId = await open(request, 'approve');
  temporal.failure = new WorkflowGone('wrong-step', 'The request has ended.');
  const lost = { code: 'unavailable', detail: expect.stringContaining('nothing was done') };
  expect(await refusalOf(as(bank.signatory, api.approve, { taskId }))).toMatchObject(lost);
  expect(await refusalOf(withdraw(bank.admin, request))).toMatchObject(lost);
});

test('an operator’s restart ends the workflows of a request and its shares, and starts the request’s again', async () => {
  const request = await submit(bank.admin, renewal(ana, ben));
  await service.sql('UPDATE requests.requests SET restart = true WHERE id = $1', [request.id]);
  const workflowId = `request/${request.id}`;
  expect([await round(), await round()]).toEqual([
    [
      `terminate ${workflowId}`,
      `terminate ${workflowId}/${ana.id}`,
      `terminate ${workflowId}/${ben.id}`,
      `start certificateRenewal ${workflowId}`,
    ],
    [],
  ]);
  expect((await read(request)).timeline.at(-1).type).toBe('request.resumed');
});

test('a request is stuck once it, or a share of it, has waited two minutes for nobody, or missed a deadline', async () => {
  const request = await submit(bank.admin, renewal(ana, ben));
  const counts = [];
  for (const next of [
    () => wait(1),
    () => wait(2),
    () => open(request, 'book-pickup', { userId: ana.id }),
    () => open(request, 'book-pickup', { userId: ben.id }),
    () => wait(3 * 24 * 60),
  ]) {
    await next();
    counts.push(await recovery().stuck());
  }
  expect(counts).toEqual([0, 1, 1, 0, 1]);
});
