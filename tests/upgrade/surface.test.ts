import { beforeAll, describe, expect, test } from '@jest/globals';
import { releases } from './releases.js';
import { runAgainst, today } from './run-against.js';
import { breaksOf } from './surface/breaks.js';
import { readSurface } from './surface/snapshots.js';

describe('today’s routes, fields, refusals, events, settings, commands, metrics, workflows and migrations', () => {
  let surface;
  beforeAll(async () => void (surface = await runAgainst(today, 'surface/print.js')));

  test.each(releases)('are those of release $version, with additions only', (release) => {
    expect(breaksOf(readSurface(release), surface)).toEqual([]);
  });
});

describe('a doctored copy of the first release’s surface', () => {
  const released = readSurface(releases[0]);
  const gone = Symbol('gone');
  const plus =
    (value) =>
    (list = []) => [...list, value];
  const minus = (value) => (list) => list.filter((one) => one !== value);

  /** Each edit has the path of a value in the entry, where `>` stands for `.properties.`, and what becomes of it. */
  function breaksAfter(name, edits) {
    const doctored = readSurface(releases[0]);
    for (const [path, change] of Object.entries(edits)) {
      const keys = [name, ...path.replaceAll('>', '.properties.').split('.').filter(Boolean)];
      const last = keys.pop();
      const owner = keys.reduce((inner, key) => inner[key], doctored);
      if (change === gone) delete owner[last];
      else owner[last] = typeof change === 'function' ? change(owner[last]) : change;
    }
    return breaksOf(released, doctored);
  }

  const issue = 'route POST /api/v1/tasks/{taskId}/issue';
  const list = 'route GET /api/v1/requests';
  const [text, orNull] = [{ type: 'string' }, (schema) => ({ anyOf: [schema, { type: 'null' }] })];

  test.each([
    issue,
    'pki route GET /ca.crl',
    'monitor route GET /ready',
    'workstation route GET /workstation/*',
    'workstation call unlock',
    'refusal beyond-group',
    'event nross.user.created.v1',
    'variable NROSS_CA_SECRET',
    'variable *_FILE',
    'command nross ca install',
    'command nross init --pkcs11 from NROSS_PKCS11',
    'script demo',
    'metric nross_stuck_requests',
    'workflow renewCertificate',
    'activity readDossier',
    'update or signal decide',
    'migration platform: Outbox and receipts 1797724800000',
  ])('fails without %s', (name) => {
    expect(breaksAfter(name, { '': gone })).toEqual([`${name} is gone`]);
  });

  // prettier-ignore
  test.each([
    ['status was 200, and is 201', issue, { status: 201 }],
    ['idempotent was true', issue, { idempotent: gone }],
    ['permission was ["participant-admin"', list, { permission: minus('auditor') }],
    ['permission was "session", and is "user"', 'route GET /api/v1/session', { permission: 'user' }],
    ['permission was "user", and is ["auditor"]', 'route GET /api/v1/groups', { permission: ['auditor'] }],
    ['bodyLimit was', 'route POST /api/v1/attachments', { bodyLimit: 1024 }],
    ['input.validDays is gone', issue, { 'input>validDays': gone }],
    ['input.validDays is now required', issue, { 'input.required': plus('validDays') }],
    ['input.pin is now required', issue, { 'input>pin': text, 'input.required': plus('pin') }],
    ['input.validDays is no longer integer', issue, { 'input>validDays': text }],
    ['input.validDays has a higher minimum', issue, { 'input>validDays.minimum': 2 }],
    ['input.csr has a lower maxLength', issue, { 'input>csr.maxLength': 4096 }],
    ['input.tokenSerial has a lower maxLength', issue, { 'input>tokenSerial.maxLength': 20 }],
    ['input.tokenSerial has another pattern', issue, { 'input>tokenSerial.pattern': '^\\d+$' }],
    ['input.csr has another format', issue, { 'input>csr.format': 'base64' }],
    ['input.search now takes only listed values', list, { 'input>search.enum': ['one'] }],
    ['input.sort lost the value kind', list, { 'input>sort.enum': minus('kind') }],
    ['input.pageSize has another default', list, { 'input>pageSize.default': 50 }],
    ['input now refuses unknown fields', 'route GET /api/v1/exports/{list}', { 'input.additionalProperties': false }],
    ['input.content.kind lost the value participant-onboarding', 'schema RequestContent input', { oneOf: (kinds) => kinds.slice(1) }],
    ['input.content.users[].clearedOn is gone', 'schema NewUser input', { '>clearedOn': gone }],
    ['output.issued is gone', issue, { 'output>issued': gone }],
    ['output.issued is now optional', issue, { 'output.required': minus('issued') }],
    ['output.issued may now be null', issue, { 'output>issued': orNull }],
    ['output.total may now be string', list, { 'output>total': text }],
    ['output.total may now be number', list, { 'output>total.type': 'number' }],
    ['output.items[].status lost the value overtaken', 'schema RequestStatus output', { enum: minus('overtaken') }],
    ['output.items[].status is no longer one of a list', 'schema RequestStatus output', { enum: gone }],
    ['output.tasks[].dueAt has another format', 'schema Task output', { '>dueAt.format': 'date' }],
    ['output.content.userIds is gone', 'schema RequestContent output', { 'oneOf.2>userIds': gone }],
    ['output.console is gone', 'workstation call unlock', { 'output>console': gone }],
    ['status was 422, and is 403', 'refusal beyond-group', { status: 403 }],
    ['output.data.clause is gone', 'event envelope', { 'output>data>clause': gone }],
    ['output.after.username is gone', 'event nross.user.created.v1', { 'output>after>username': gone }],
    ['output.failures is now optional', 'event nross.login.failed.v1', { output: (was) => ({ anyOf: [was, { type: 'object' }] }) }],
    ['input.policy.renewalDays has another default', 'settings.json', { 'input>policy>renewalDays.default': 45 }],
    ['defaults was', 'settings.json', { 'defaults.policy.stepDays.correct': 3 }],
    ['input.region is now required', 'config of a part', { 'input.oneOf.0.required': plus('region') }],
    ['input.--port is gone', 'command nross up', { 'input>--port': gone }],
    ['input.--port is now required', 'command nross up', { 'input.required': plus('--port') }],
    ['input.--listen has another default', 'command nross serve', { 'input>--listen.default': '::1' }],
    ['input.argument 1 lost the value worker', 'command nross serve', { 'input>argument 1.enum': minus('worker') }],
    ['labels was ["service","step"]', 'metric nross_open_tasks', { labels: minus('step') }],
    ['type was "counter", and is "gauge"', 'metric nross_rate_limited_total', { type: 'gauge' }],
    ['buckets was', 'metric nross_http_request_seconds', { buckets: minus(0.5) }],
    ['taskQueue was "identity"', 'activity createUser', { taskQueue: 'profiles' }],
    ['sha256 was', 'migration audit: Audit log 1797811200000', { sha256: 'another' }],
  ])('fails with “%s”', (message, name, edits) => {
    expect(breaksAfter(name, edits)).toContainEqual(expect.stringContaining(`: ${message}`));
  });

  // prettier-ignore
  test.each([
    ['a new route', 'route GET /api/v1/changes', { '': { status: 200 } }],
    ['one more role', issue, { permission: plus('auditor') }],
    ['a route opened to every user', issue, { permission: 'user' }],
    ['a new optional input', issue, { 'input>pin': text }],
    ['an input that is no longer required', issue, { 'input.required': minus('csr') }],
    ['wider inputs', issue, { 'input>csr.maxLength': 65_536, 'input>tokenSerial.pattern': gone, 'input>validDays': orNull }],
    ['a new value of an input', list, { 'input>sort.enum': plus('urgency') }],
    ['a new output', issue, { 'output>receipt': text, 'output.required': plus('receipt') }],
    ['a new value of an output', 'schema Step output', { enum: plus('countersign') }],
    ['an output that is never null any more', 'schema Task output', { '>whyNot': text }],
    ['a new kind of request', 'schema RequestContent output', { oneOf: plus({ type: 'object', properties: { kind: { const: 'new' } } }) }],
    ['a new setting', 'settings.json', { 'input>policy>graceDays': { type: 'integer', default: 1 }, 'defaults.policy.graceDays': 1 }],
    ['a new flag', 'command nross restore', { 'input>--replay': text }],
    ['a new label', 'metric nross_open_tasks', { labels: plus('kind') }],
  ])('passes with %s', (_, name, edits) => {
    expect(breaksAfter(name, edits)).toEqual([]);
  });
});
