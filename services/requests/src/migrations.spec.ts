import { beforeAll, expect, test } from '@jest/globals';
import { randomUUID } from 'node:crypto';
import { migrations } from './migrations';
import { useRequests } from './requests.fixture';

const { service } = useRequests();
const [bankId, reporterId] = [randomUUID(), randomUUID()];
const inOldSchema = (sql) => service.sql(`CREATE SCHEMA IF NOT EXISTS old; SET search_path = old; ${sql}`);
const apply = (Migration) => new Migration().up({ query: inOldSchema });

/** A request about one user, as the first release stored it. Its reference is also its certificate's serial. */
function store(
  reference,
  { status = 'open', channel = 'paper', carriedOut = false, live = true, task = null },
) {
  const [id, userId] = [randomUUID(), randomUUID()];
  const decision = task?.decision ? `'${JSON.stringify(task.decision)}'` : 'NULL';
  return inOldSchema(`
    INSERT INTO requests (id, reference, kind, channel, status, urgent, participant_id, participant_name, about,
      submitted_by, submitted_at, revision, content, changes, initials, duties, carried_out)
    VALUES ('${id}', '${reference}', 'token-replacement', '${channel}', '${status}', true, '${bankId}', 'Bangko', 'Ana',
      '{"id": "${reporterId}"}', now(), 1, '{"ground": "lost"}', '[]', '[]', '{"${reporterId}": "prepare"}', ${carriedOut});
    INSERT INTO subjects VALUES ('${id}', '${userId}', 0, 'Ana', 'ana', '${reference}', '${status}');
    INSERT INTO certificates SELECT '${reference}', '${userId}', 'ana', 'Ana', '${bankId}', 'Bangko', now() WHERE ${live};
    INSERT INTO tasks (id, request_id, user_id, participant_id, about, sequence, step, roles, permits, barred, status,
      opened_at, remind_at, due_at, decision)
    SELECT gen_random_uuid(), '${id}', NULL, '${bankId}', 'Ana', 1, '${task?.step}', '{}', '{}',
      '{"${reporterId}": "same-person"}', '${task?.decision ? 'decided' : 'open'}', now(), now(), now(), ${decision}
    WHERE ${task !== null}`);
}

const referencesOf = async (sql) =>
  (await service.sql(`SELECT reference FROM old.requests r ${sql} ORDER BY 1`)).map(
    ({ reference }) => reference,
  );

beforeAll(async () => {
  const [released, ...later] = migrations;
  const falseAlarm = { action: 'reject', details: { falseAlarm: true } };
  await apply(released);
  await store('under review', { channel: 'report', task: { step: 'evaluate' } });
  await store('withdrawn', { status: 'withdrawn' });
  await store('withdrawn, and revoked since', { status: 'withdrawn', live: false });
  await store('rejected by a signatory', {
    status: 'rejected',
    task: { step: 'approve', decision: falseAlarm },
  });
  await store('false alarm', { status: 'rejected', task: { step: 'evaluate', decision: falseAlarm } });
  await store('revoked', {
    carriedOut: true,
    live: false,
    task: { step: 'revoke', decision: { action: 'revoke' } },
  });
  for (const Migration of later) await apply(Migration);
});

test('each block that the first release left standing becomes an open report', async () => {
  expect(await referencesOf(`JOIN old.reports ON request_id = r.id AND reports.status = 'open'`)).toEqual([
    'rejected by a signatory',
    'under review',
    'withdrawn',
  ]);
});

test('a share is marked as carried out if its step was taken', async () => {
  expect(await referencesOf(`JOIN old.subjects ON request_id = r.id AND stage = 'carried-out'`)).toEqual([
    'revoked',
  ]);
});

test('a reporter is no longer barred from an open request, whose workflow is started again to learn that', async () => {
  expect(
    await referencesOf(
      `JOIN old.tasks ON request_id = r.id WHERE barred = '{}' AND duties = '{}' AND restart`,
    ),
  ).toEqual(['under review']);
});
