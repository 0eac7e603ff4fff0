import { beforeEach, describe, expect, test } from '@jest/globals';
import { refused } from '@nross/testing';
import { reason, renewal } from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { neighbours, submit, open, close, read, eventsOf } = useRequests();

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
const online = (content) => submit(bank.admin, content);

describe('closing', () => {
  test('each share frees its user, and the last closes the request, as completed if any share was', async () => {
    const batch = await online(renewal(ana, ben));
    await close(batch, 'completed', ana.id);
    expect(await read(batch)).toMatchObject({
      status: 'open',
      users: [{ status: 'completed' }, { status: 'open' }],
    });
    expect((await online(renewal(ana))).status).toBe('open');
    expect(await refused(online(renewal(ben)))).toBe('already-requested B.4.3.2');

    await open(batch, 'book-pickup', { userId: ben.id });
    await close(batch, 'expired', ben.id);
    expect(await read(batch)).toMatchObject({ status: 'completed', reason: null, tasks: [] });
    await close(batch, 'rejected');
    expect(await eventsOf(batch, 'request.user-closed', 'request.closed')).toMatchObject([
      { userId: ana.id },
      { userId: ben.id, summary: expect.stringContaining(`the request expired: ${reason}`) },
      { details: { status: 'completed', submittedBy: bank.admin.id } },
    ]);
  });

  test('a request none of whose shares was completed ends as its last one did', async () => {
    const batch = await online(renewal(ana, ben));
    await close(batch, 'overtaken', ana.id);
    await close(batch, 'expired', ben.id);
    expect(await read(batch)).toMatchObject({ status: 'expired', reason });
  });
});
