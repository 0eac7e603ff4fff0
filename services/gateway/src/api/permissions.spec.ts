import { expect, test } from '@jest/globals';
import { roles } from '@nross/policy';
import { holderOf } from '@nross/testing';
import { from, outcomeOf, reached, useGateway } from '../gateway.fixture';

/**
 * Who gets past the gateway (x), and who does not (.). Never derive this from `api`, which is what it checks.
 * `none` has no e-token, `token` has one but no session, and `replace` has a password that must be replaced.
 */
const matrix = `
                                                  none  token  replace  User  PA  Sig  UA  AO  SA  Aud
  GET /openapi.json                               x     x      x        x     x   x    x   x   x   x
  GET /installation                               x     x      x        x     x   x    x   x   x   x
  DELETE /session                                 x     x      x        x     x   x    x   x   x   x
  POST /token-resets                              x     x      x        x     x   x    x   x   x   x
  GET /token                                      .     x      x        x     x   x    x   x   x   x
  POST /session                                   .     x      x        x     x   x    x   x   x   x
  GET /session                                    .     .      x        x     x   x    x   x   x   x
  PUT /session/password                           .     .      x        x     x   x    x   x   x   x
  POST /session/token-password/challenge          .     .      x        x     x   x    x   x   x   x
  PUT /session/token-password                     .     .      x        x     x   x    x   x   x   x
  GET /access/:function                           .     .      .        x     x   x    x   x   x   x

  GET /participants                               .     .      .        .     x   x    x   x   x   x
  GET /participants/:participantId                .     .      .        .     x   x    x   x   x   x
  GET /participants/:participantId/claimed-users  .     .      .        .     x   x    x   x   x   x
  GET /users                                      .     .      .        .     x   x    x   x   x   x
  GET /users/:userId                              .     .      .        .     x   x    x   x   x   x
  GET /users/:userId/profile                      .     .      .        x     x   x    x   x   x   x
  POST /users/:userId/same-person                 .     .      .        .     .   .    x   .   .   .
  POST /users/:userId/separate                    .     .      .        .     .   .    .   x   .   .
  POST /users/:userId/token-reset-permits         .     .      .        .     x   .    .   .   x   .
  GET /profiles                                   .     .      .        .     x   x    x   x   x   x
  GET /groups                                     .     .      .        x     x   x    x   x   x   x
  GET /readiness                                  .     .      .        .     .   .    x   x   x   x
  POST /custodian-proposals/:proposalId/answers   .     .      .        .     .   .    x   x   x   .
  GET /calendar                                   .     .      .        x     x   x    x   x   x   x
  PUT /calendar/:date                             .     .      .        .     .   .    .   x   .   .
  DELETE /calendar/:date                          .     .      .        .     .   .    .   x   .   .

  GET /certificates                               .     .      .        .     x   x    x   x   x   x
  GET /certificates/:serial                       .     .      .        .     x   x    x   x   x   x
  POST /signatures/verify                         .     .      .        x     x   x    x   x   x   x
  GET /tokens                                     .     .      .        .     x   x    x   x   x   x
  GET /tokens/:serial                             .     .      .        .     x   x    x   x   x   x
  POST /tokens                                    .     .      .        .     .   .    .   .   x   .
  GET /personalisations                           .     .      .        .     .   .    .   .   x   .
  POST /personalisations                          .     .      .        .     .   .    .   .   x   .
  POST /personalisations/:serial/finish           .     .      .        .     .   .    .   .   x   .
  POST /tokens/:serial/write-off                  .     .      .        .     .   .    .   .   x   .
  POST /token-deliveries                          .     .      .        .     .   .    .   .   x   .

  POST /requests                                  .     .      .        .     x   .    x   x   x   .
  POST /token-reports                             .     .      .        x     x   x    x   x   x   x
  GET /requests                                   .     .      .        .     x   x    x   x   x   x
  GET /requests/:requestId                        .     .      .        .     x   x    x   x   x   x
  GET /requests/:requestId/papers/:paper          .     .      .        .     x   x    x   x   x   x
  POST /requests/:requestId/withdraw              .     .      .        .     x   x    x   x   x   .
  POST /requests/:requestId/users/:userId/reject  .     .      .        .     .   .    x   x   .   .
  POST /attachments                               .     .      .        .     x   .    x   x   x   .
  GET /attachments/:attachmentId                  .     .      .        .     x   x    x   x   x   x
  POST /enrolment-files                           .     .      .        .     x   .    x   x   x   .
  GET /templates/:name                            .     .      .        .     x   x    x   x   x   x
  GET /pickup-slots                               .     .      .        .     x   x    x   x   x   x
  GET /pickups                                    .     .      .        .     x   x    x   x   x   x
  GET /session/pickups                            .     .      .        x     x   x    x   x   x   x
  GET /renewals                                   .     .      .        .     x   x    x   x   x   x
  GET /renewals/figures                           .     .      .        .     x   x    x   x   x   x

  GET /tasks                                      .     .      .        .     x   x    x   x   x   x
  POST /tasks/:taskId/approve                     .     .      .        .     .   x    .   .   .   .
  POST /tasks/:taskId/evaluate                    .     .      .        .     .   .    x   .   .   .
  POST /tasks/:taskId/endorse                     .     .      .        .     .   .    .   x   .   .
  POST /tasks/:taskId/return                      .     .      .        .     .   x    x   x   .   .
  POST /tasks/:taskId/reject                      .     .      .        .     .   x    x   x   .   .
  POST /tasks/:taskId/correct                     .     .      .        .     x   .    x   x   x   .
  POST /tasks/:taskId/application-password        .     .      .        .     .   .    x   .   .   .
  POST /tasks/:taskId/issue                       .     .      .        .     .   .    .   .   x   .
  POST /tasks/:taskId/book-pickup                 .     .      .        .     x   .    .   .   x   .
  POST /tasks/:taskId/hand-over                   .     .      .        .     .   .    .   .   x   .
  POST /tasks/:taskId/no-show                     .     .      .        .     .   .    .   .   x   .
  POST /tasks/:taskId/revoke                      .     .      .        .     .   .    .   .   x   .
  POST /tasks/:taskId/create-group                .     .      .        .     .   .    .   .   x   .

  GET /audit                                      .     .      .        .     .   .    x   x   x   x
  GET /audit/export                               .     .      .        .     .   .    x   x   x   x
  GET /audit/checkpoint                           .     .      .        .     .   .    x   x   x   x
  GET /exports/:list                              .     .      .        .     x   x    x   x   x   x
  GET /notifications                              .     .      .        x     x   x    x   x   x   x
  POST /notifications/read                        .     .      .        x     x   x    x   x   x   x
`;

const roleColumns = {
  User: 'user',
  PA: 'participant-admin',
  Sig: 'signatory',
  UA: 'user-administrator',
  AO: 'approving-officer',
  SA: 'system-administrator',
  Aud: 'auditor',
};
const [columns, ...lines] = matrix
  .split('\n')
  .filter(Boolean)
  .map((line) => line.trim().split(/ +/));
const rows = lines.map(([method, path, ...marks]) => ({ route: `${method} ${path}`, marks }));

const { routes, send, logIn } = useGateway({
  peers: {
    recogniseToken: () => ({ name: 'Ana Reyes', participantName: 'A bank', firstLogin: false }),
    holdsFunction: () => true,
  },
});

/** Input is judged only once a call has been let in, so a refusal of it counts as an admission. */
async function expectColumn(column, call, refusal) {
  const [found, expected] = [{}, {}];
  for (const { route, marks } of rows) {
    const answer = await call(route.replace(/:\w+/g, 'x'));
    const admitted = [200, 422].includes(answer.statusCode) || answer.json().detail === reached;
    found[route] = admitted ? 'admitted' : outcomeOf(answer);
    expected[route] = { x: 'admitted', '.': refusal }[marks[columns.indexOf(column)]];
  }
  expect({ [column]: found }).toEqual({ [column]: expected });
}

test('the matrix has a row for every route but the console’s and the root’s, and a column for every role', () => {
  const written = rows.map(({ route }) => route.replace(' ', ' /api/v1'));
  expect([...routes].sort()).toEqual([...written, 'GET /*', 'GET /root.crt', 'GET /desk/:file'].sort());
  expect(Object.values(roleColumns).sort()).toEqual([...roles].sort());
});

test('C.1 each endpoint admits the roles that it declares, and no other', async () => {
  for (const [column, role] of Object.entries(roleColumns))
    await expectColumn(column, logIn(role).send, 'wrong-role');
});

test('without an e-token, only the descriptions, logging out and a desk’s permit answer', async () => {
  await expectColumn('none', (route) => send(route, { remoteAddress: from.noToken }), 'token-missing');
});

test('an e-token without a session can do no more than log in', async () => {
  await expectColumn('token', send, 'not-logged-in');
});

test.each(['initial', 'expired'])(
  'an %s password must be replaced before any work, in any role',
  async (password) => {
    for (const principal of [holderOf('user'), holderOf('user', { roles: [...roles] })])
      await expectColumn('replace', logIn('user', { principal, password }).send, 'password-change-required');
  },
);

test.each(['unreported', 'expired'])(
  'B.3.2 an %s token password must be replaced before any work or decision, in any role',
  async (tokenPassword) => {
    for (const principal of [holderOf('user'), holderOf('user', { roles: [...roles] })])
      await expectColumn(
        'replace',
        logIn('user', { principal, tokenPassword }).send,
        'token-password-change-required',
      );
  },
);
