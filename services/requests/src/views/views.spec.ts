import { beforeAll, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refusalOf, refused } from '@nross/testing';
import { z } from 'zod';
import { certificateEvents } from '../certificates.fixture';
import {
  amendment,
  enrolment,
  handOverKit,
  passwordReset,
  reason,
  renewal,
  statusChange,
} from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, open, close, read } = useRequests();

describe('lists', () => {
  const lists = [api.listRequests, api.listTasks, api.listRenewals];
  const bank = neighbours.addBank({ name: `Bangko 100%_Parañaque O'Hara :word0 \\` });
  const [ana, ben, cora, dan] = ['Ana', 'Ben', 'Cora', 'Dan'].map((name) =>
    neighbours.addUser(bank, name, ['user'], 20),
  );
  const ask = (endpoint, query) => as(bank.signatory, endpoint, query);

  beforeAll(async () => {
    await service.deliver(
      ...[ana, ben, cora, bank.admin].map((user) => certificateEvents(service).issued(user)),
    );
    for (const content of [amendment(ana), passwordReset(ben), renewal(cora), enrolment('Elena')])
      await open(await submit(bank.admin, content), 'approve');
    await close(await submit(bank.admin, passwordReset(dan)), 'rejected');
  });

  /** Each value of a choice, or one value of any other field. */
  function valuesOf({ input }, field) {
    const { properties, $defs } = z.toJSONSchema(input, { io: 'input' });
    const schema = $defs?.[properties[field].$ref?.split('/').at(-1)] ?? properties[field];
    return schema.enum ?? [schema.format === 'uuid' ? bank.id : schema.type === 'integer' ? 2 : 'a'];
  }

  test('every list takes each of its sorts and filters', async () => {
    for (const endpoint of lists)
      for (const field of Object.keys(endpoint.input.shape))
        for (const value of valuesOf(endpoint, field))
          await expect(as(btr.evaluator, endpoint, { [field]: value, pageSize: 2 })).resolves.toHaveProperty(
            'total',
          );
  });

  test('each order is the reverse of the other, and pages neither overlap nor skip', async () => {
    for (const endpoint of lists) {
      for (const sort of valuesOf(endpoint, 'sort')) {
        const keys = async (more) =>
          (await ask(endpoint, { sort, ...more })).items.map(({ id, serial }) => id ?? serial);
        const rising = await keys({ order: 'asc' });
        expect(rising.length).toBeGreaterThan(2);
        expect(await keys({ order: 'desc' })).toEqual(rising.toReversed());
        expect(await keys({ order: 'asc', page: 2, pageSize: 2 })).toEqual(rising.slice(2, 4));
      }
    }
  });

  test('a search takes %, _ and quotes as they are, and ignores case and accents', async () => {
    for (const endpoint of lists) {
      const finds = async (search) => [endpoint.name, search, (await ask(endpoint, { search })).total > 0];
      for (const search of [bank.name, `100%_PARANAQUE o'hara`, 'parañaque'.normalize('NFD')])
        expect(await finds(search)).toEqual([endpoint.name, search, true]);
      for (const search of ['Bangk%o', 'Bangk_', `'OR'1'='1`])
        expect(await finds(search)).toEqual([endpoint.name, search, false]);
    }
  });

  test('requests are found by user, username, kind, status and step, within one’s own participant', async () => {
    const about = async (query) => (await ask(api.listRequests, query)).items.map((item) => item.about);
    expect(await about({ userId: ana.id })).toEqual([ana.name]);
    expect(await about({ search: cora.username })).toEqual([cora.name]);
    expect(await about({ status: 'rejected' })).toEqual([dan.name]);
    expect(await about({ kind: 'password-reset', step: 'approve' })).toEqual([ben.name]);
    expect((await as(neighbours.addBank().admin, api.listRequests, {})).total).toBe(0);
  });
});

test('a timeline tells the request’s own events and the other services’, each once and in order of time', async () => {
  const bank = neighbours.addBank();
  const request = await submit(bank.admin, amendment(bank.admin));
  const elsewhere = (requestId, source) =>
    service.message('password.created', { requestId, summary: 'Done elsewhere.' }, source);
  service.now = addDays(service.now, 1);
  const late = elsewhere(request.id, 'identity');
  service.now = addDays(service.now, 1);
  await as(bank.signatory, api.returnRequest, { taskId: await open(request, 'approve'), reason });
  await service.deliver(late, elsewhere(null, 'identity'), elsewhere(request.id, 'requests'));
  await service.deliver(late);

  expect((await read(request)).timeline.map(({ summary, actor }) => [summary, actor?.id])).toEqual([
    ['Profile amendment for Luz Mercado was submitted.', bank.admin.id],
    ['Done elsewhere.', undefined],
    [`Ramon Tolentino returned the request for correction: ${reason}`, bank.signatory.id],
  ]);
});

describe('papers', () => {
  const fetchPaper = ({ id: requestId }, paper, userId = undefined, who = btr.auditor) =>
    as(who, api.getPaper, { requestId, paper, userId });
  const titlesOf = async (request) => (await read(request)).papers.map(({ title }) => title);
  const isPdf = { mediaType: 'application/pdf', base64: expect.stringMatching(`^${btoa('%PDF-1')}`) };

  test('a participant’s administrators get its papers, and nobody else outside BTr does', async () => {
    const bank = neighbours.addBank();
    const request = await submit(bank.admin, amendment(bank.admin));
    expect(await fetchPaper(request, 'form', undefined, bank.admin)).toMatchObject({
      ...isPdf,
      fileName: `${request.reference}-form.pdf`,
    });
    expect((await refusalOf(fetchPaper(request, 'form', undefined, neighbours.addBank().admin))).status).toBe(
      404,
    );
  });

  test('B.4.6.1.2 only a user whose share was completed has a receipt', async () => {
    const request = await record(neighbours.addBank(), enrolment('Ana', 'Ben'));
    const [{ userId }, other] = request.users;
    await service.perform(activities.recordUsername, { requestId: request.id, userId, username: 'bdal03' });
    await as(btr.issuer, api.issue, {
      taskId: await open(request, 'issue', { userId }),
      tokenSerial: 'T-1000',
      csr: 'Made up',
    });
    await as(btr.issuer, api.handOver, {
      taskId: await open(request, 'hand-over', { userId }),
      ...handOverKit,
    });
    await close(request, 'completed', userId);
    await close(request, 'expired', other.userId);

    expect(await titlesOf(request)).toEqual(['User Enrollment Form', 'Hand-over receipt for Ana Lacsamana']);
    expect(await fetchPaper(request, 'receipt', userId)).toMatchObject({
      ...isPdf,
      fileName: `${request.reference}-receipt-bdal03.pdf`,
    });
    expect(await refused(fetchPaper(request, 'receipt', other.userId))).toBe('not-found');
  });

  test('C.4 a letter comes with the endorsement and goes if the request is overtaken, and a memo comes when it is written', async () => {
    const request = await record(neighbours.addBank(), statusChange('termination'));
    expect(await refused(fetchPaper(request, 'letter'))).toBe('not-found');
    await as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
    expect(await titlesOf(request)).toEqual(['Change Request Form', 'Termination letter']);

    await service.perform(activities.writeMemo, {
      requestId: request.id,
      users: [{ name: 'Luz Mercado', username: 'bdlm01' }],
    });
    for (const paper of ['letter', 'memo']) expect(await fetchPaper(request, paper)).toMatchObject(isPdf);
    await close(request, 'overtaken');
    expect(await titlesOf(request)).toEqual(['Change Request Form', 'Termination memo']);
  });
});
