import { isDeepStrictEqual } from 'node:util';

// Who may use what, worked out from the calls that were accepted. It shares no code with the product.

const aboutToken = ['lost', 'compromised', 'shared'];
const aboutLeaving = ['resigned', 'transferred'];
const statusAfter = {
  'participant-suspension': 'suspended',
  'participant-reinstatement': 'active',
  'participant-termination': 'terminated',
};

const namedIn = (content) => content.userIds ?? (content.userId ? [content.userId] : []);
const sharesOf = ({ id, users }) => users.map(({ userId }) => `${id}/${userId}`);
const isReported = (user) => Object.keys(user.reports).length > 0;

/** A report of the token is settled. One of a leaver stands until she is removed. */
function revoke(user) {
  user.certificate = 'none';
  for (const [reference, ground] of Object.entries(user.reports))
    if (aboutToken.includes(ground)) delete user.reports[reference];
}

function file(bank, { request: { reference, channel }, content }) {
  const ofToken = aboutToken.includes(content.ground);
  if (!ofToken && channel !== 'report') return true;
  const users = namedIn(content).map((userId) => bank.users[userId]);
  for (const user of users) user.reports[reference] = content.ground;
  for (const userId of namedIn(content)) delete bank.judgedApart[`${reference}/${userId}`];
  return !ofToken || users.every(({ certificate }) => certificate !== 'none');
}

function endorse(bank, request) {
  const { kind, content, users } = request;
  if (kind === 'user-enrolment' || kind === 'participant-onboarding')
    for (const [index, { userId }] of users.entries()) {
      const { functions } = content.users[index];
      bank.users[userId] = {
        functions,
        hasPassword: false,
        removed: false,
        certificate: 'none',
        reports: {},
      };
    }
  if (kind === 'profile-amendment') {
    const user = bank.users[content.userId];
    user.functions = [...user.functions.filter((code) => !content.remove.includes(code)), ...content.add];
    bank.shares[sharesOf(request)[0]] = 'carried-out';
  }
  if (kind in statusAfter) [bank.status, bank.shares[request.id]] = [statusAfter[kind], 'carried-out'];
  if (kind === 'participant-termination')
    for (const user of Object.values(bank.users)) if (user.certificate === 'issued') revoke(user);
}

function take(bank, deed) {
  const { step, userId, request } = deed;
  const { id, kind, content } = request;
  const [user, share] = [bank.users[userId], userId ? `${id}/${userId}` : id];
  if ((bank.shares[share] ?? bank.shares[id]) === 'taken-back') return false;
  if (step === 'issue' || step === 'revoke' || (step === 'application-password' && kind === 'password-reset'))
    bank.shares[share] = 'carried-out';

  switch (step) {
    case 'correct':
      for (const one of sharesOf(request)) delete bank.shares[one];
      return file(bank, deed);
    case 'endorse':
      endorse(bank, request);
      return true;
    case 'application-password':
      user.hasPassword = true;
      return true;
    case 'issue':
    case 'hand-over': {
      const allowed = bank.status === 'active' && !user.removed && !isReported(user);
      const had = user.certificate;
      user.certificate = step === 'issue' ? 'issued' : 'held';
      return allowed && (step === 'issue' || had === 'issued');
    }
    case 'revoke':
      for (const one of user ? [user] : Object.values(bank.users)) {
        revoke(one);
        if (!user || aboutLeaving.includes(content.ground)) one.removed = true;
      }
      return true;
    default:
      return true;
  }
}

/** A withdrawal or a rejection: of one user's share, or of every share that is not carried out. */
function takeBack(bank, { request, userId, rejectsShare }) {
  if (rejectsShare) bank.judgedApart[`${request.reference}/${userId}`] = true;
  const stands = (share) => bank.shares[share] === 'carried-out';
  const whole = request.users.length > 0 ? sharesOf(request) : [request.id];
  const shares = (userId ? [`${request.id}/${userId}`] : whole).filter((share) => !stands(share));
  for (const share of userId ? shares : [...shares, request.id]) bank.shares[share] = 'taken-back';
  if (request.kind === 'user-enrolment')
    for (const user of shares.map((share) => bank.users[share.split('/')[1]])) if (user) user.removed = true;
  return shares.length > 0;
}

/**
 * A false alarm settles the report that the request brought or cites, and never one on another ground. Whether it
 * settles another on the same ground depends on that one's form, so both are allowed.
 */
function callFalseAlarm(bank, userId, { reference, remarks, content }) {
  let banks = [bank];
  for (const [brought, ground] of Object.entries(bank.users[userId]?.reports ?? {})) {
    const settled = structuredClone(banks);
    for (const one of settled) delete one.users[userId].reports[brought];
    if (brought === reference || remarks?.includes(brought)) banks = settled;
    else if (ground === content.ground) banks = [...banks, ...settled];
  }
  return banks;
}

/** What the bank may be like after a deed. Nothing, if the deed should have been refused. */
function after(before, deed) {
  const bank = structuredClone(before);
  if (!{ file, take, takeBack }[deed.type](bank, deed)) return [];
  if (!deed.falseAlarm) return [bank];
  const { request, userId } = deed;
  // BTr has given its word on a share that it rejected, and a false alarm about the others does not take that back.
  const concerned = (id) =>
    !bank.judgedApart[`${request.reference}/${id}`] &&
    (request.reference in bank.users[id].reports || request.users.some((user) => user.userId === id));
  return (userId ? [userId] : Object.keys(bank.users).filter(concerned)).reduce(
    (banks, id) => banks.flatMap((one) => callFalseAlarm(one, id, request)),
    [bank],
  );
}

function inAnyOrder(bank, deeds) {
  if (deeds.length === 0) return [bank];
  return deeds.flatMap((first) => {
    const others = deeds.filter((deed) => deed !== first);
    return after(bank, first).flatMap((next) => inAnyOrder(next, others));
  });
}

function allowedAnswers(bank, userId, code) {
  const { removed, certificate, reports, functions } = bank.users[userId];
  if (removed || certificate === 'none') return ['token-revoked'];
  if (Object.values(reports).some((ground) => aboutToken.includes(ground))) return ['token-blocked'];
  // A leaver who is stopped while her first certificate is being made is kept out by the refusal of its hand-over.
  if (isReported({ reports }))
    return certificate === 'issued' ? ['token-blocked', 'token-not-handed-over'] : ['token-blocked'];
  if (certificate === 'issued') return ['token-not-handed-over'];
  if (bank.status !== 'active') return ['participant-disabled'];
  return [functions.includes(code) ? 'granted' : 'function-not-granted'];
}

/** Calls that are sent together may land in any order, so this keeps every state that fits what has been seen. */
export class AccessModel {
  private possible = [{ status: 'active', users: {}, shares: {}, judgedApart: {} }];

  get status() {
    return this.possible[0].status;
  }

  get enrolled() {
    const { users } = this.possible[0];
    return Object.keys(users).filter((userId) => users[userId].hasPassword && !users[userId].removed);
  }

  accept(deeds) {
    const next = this.possible.flatMap((bank) => inAnyOrder(bank, deeds));
    if (next.length === 0) throw new Error('A call was accepted that no order of the calls allows.');
    this.possible = next.filter((bank, at) => at === next.findIndex((one) => isDeepStrictEqual(one, bank)));
  }

  /** `answer` is what the decision endpoint said of a function, to the user's latest certificate. */
  confirm({ userId, username }, code, answer) {
    const allowed = this.possible.map((bank) => allowedAnswers(bank, userId, code));
    this.possible = this.possible.filter((_, at) => allowed[at].includes(answer));
    if (this.possible.length === 0)
      throw new Error(
        `${username} was answered ${answer}, but the model says ${allowed.flat().join(' or ')}.`,
      );
  }
}
