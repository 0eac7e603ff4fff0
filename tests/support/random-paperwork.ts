import { api } from '@nross/contracts';
import fc from 'fast-check';
import { bidding, lagging } from './modelled-bank';
import * as forms from './paperwork';

const { reason } = forms;
const pick = (list, choice) => list[choice % list.length];
const reviewSteps = ['approve', 'evaluate', 'endorse'];
const statusKinds = { active: 'participant-suspension', suspended: 'participant-reinstatement' };

/** A form of each kind, about one user or two. Its ground mostly fits their certificates. */
const contents = {
  'user-enrolment': ({ choice, serial }) =>
    forms.enrolment(...forms.traders(`Bago${serial}`, `Dagdag${serial}`).slice(choice % 2)),
  'certificate-renewal': ({ users }) => forms.renewal(...users),
  'token-replacement': ({ users: [user], choice }) =>
    forms.replacement(user, pick(['lost', 'damaged'], choice)),
  'certificate-reissue': ({ users: [user], choice }) =>
    forms.reissue(user, user.live ? pick(['compromised', 'both-locked', 'shared'], choice) : 'revoked'),
  'certificate-revocation': ({ users, choice }) =>
    forms.revocation(pick(['resigned', 'compromised', 'lost'], choice), ...users),
  'profile-amendment': ({ users: [user], bids }) =>
    bids ? forms.amendment(user, [], [bidding]) : forms.amendment(user, [bidding], []),
  'password-reset': ({ users: [user] }) => forms.passwordReset(user),
};
const kinds = [...Object.keys(contents), ...Array(4).fill('certificate-renewal'), 'profile-amendment'];
const reportGrounds = ['lost', 'lost', 'lost', 'compromised', 'compromised', 'shared', 'resigned'];

const weights = { advance: 28, submit: 9, report: 2, takeBack: 4, return: 2, meddle: 2, status: 1 };
const number = fc.nat(9999);
const anyMove = fc.record({
  name: fc.constantFrom(...Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name))),
  ...{ choice: number, who: number, how: number, lag: fc.nat(70) },
});

/** Pairs of moves. A move names what it acts on by numbers, which choose among whatever exists when its turn comes. */
export const anySteps = (seed, count) =>
  fc.sample(fc.noBias(fc.tuple(anyMove, anyMove)), { seed, numRuns: count });

/** A renewal's issue ends one certificate and begins another, so it always has a rival. */
function oddsAgainstRival({ kind, step, userId }) {
  if (kind === 'certificate-renewal' && step === 'issue') return 1;
  return userId && step !== 'book-pickup' ? 2 : 8;
}

/** Makes random moves on one bank. */
export class RandomPaperwork {
  private serial = 0;

  constructor(private bank) {}

  /** The first move is always made. The second may be made at the same moment, most often against the first. */
  async make([first, second]) {
    const open = await this.bank.open();
    const { call, task } = await this.prepare(first, open);
    const contested = task && second.who % oddsAgainstRival(task) === 0;
    const other = contested
      ? await this.rivalOf(task, second, open)
      : second.who % 7 === 1 && (await this.prepare(second, open)).call;
    await this.bank.step(call, ...(other ? [lagging(Math.max(second.lag - 10, 0) / 100, other)] : []));
  }

  /** Finishes every request, and gives a new certificate to every user who is left without one. */
  async restore() {
    const { bank } = this;
    await this.finish();
    if (bank.model.status === 'suspended') await bank.step(await this.changeStatus(await bank.open()));
    await this.finish();
    for (const { id: userId, certificate } of await bank.list(api.listUsers, { status: 'active' }))
      if (certificate.state === 'revoked') await bank.carryForm(forms.reissue({ userId }, 'revoked'));
  }

  /** Takes every step that can be taken. A form that can no longer be corrected is withdrawn. */
  async finish() {
    const { bank } = this;
    for (let moved = true; moved;) {
      moved = false;
      for (const request of await bank.open())
        for (const task of request.tasks) {
          let [outcome] = await bank.step(await bank.take(task));
          if (outcome !== 'done' && task.step === 'correct')
            [outcome] = await bank.step(bank.withdraw(request));
          moved ||= outcome === 'done';
        }
    }
  }

  private async prepare(move, open) {
    const { bank } = this;
    const { name, choice, who, how } = move;
    const tasks = open.flatMap((request) => request.tasks);
    if (name === 'status' || (bank.model.status === 'suspended' && how % 4 === 0))
      return { call: await this.changeStatus(open) };
    if (name === 'report') return { call: this.report(pick(await this.traders(), who), move) };
    // A bank with much under way gets on with it, so that requests reach their last steps.
    if (tasks.length === 0 || (name === 'submit' && open.length < 6))
      return { call: await this.submit(move) };

    const task = pick(how % 2 ? tasks : tasks.slice(0, 2), choice);
    if (name === 'takeBack') return { call: await this.takeBack(task, move) };
    const underReview = pick(
      tasks.filter(({ step }) => reviewSteps.includes(step)),
      choice,
    );
    if (name === 'return' && underReview) return { call: bank.return(underReview) };

    const corrected = task.step === 'correct' && task.kind in contents && who % 3 > 0;
    const call = await bank.take(task, {
      who,
      by: name === 'meddle' ? pick(bank.crowd, who).seat : undefined,
      content: corrected ? await this.contentOf(task.kind, move) : undefined,
      anyToken: how % 7 === 0,
    });
    return { call, task };
  }

  /** What someone else may do about the same user, or the same request, while its step is being taken. */
  private async rivalOf(task, move, open) {
    const { userId, requestId } = task;
    const others = open.flatMap(({ tasks }) => tasks).filter((one) => one.userId === userId && one !== task);
    const rival = pick(['takeBack', 'takeBack', 'report', 'report', 'another'], move.choice);
    if (rival === 'another') return this.bank.take(pick(others, move.how) ?? task, { who: move.how });
    if (rival === 'report' && userId) return this.report({ userId }, move);
    return move.how % 3 ? this.takeBack(task, move) : this.bank.withdraw({ ...task, id: requestId });
  }

  private async takeBack(task, { who, how, lag }) {
    const { bank } = this;
    const request = { id: task.requestId, reference: task.reference };
    const [way, falseAlarm] = [lag % 4, task.urgent && how % 4 > 0];
    if (way === 0 && !task.urgent) return bank.withdraw(request);
    if (way < 2 && reviewSteps.includes(task.step)) return bank.reject(task, falseAlarm);
    const { userId } = task.userId
      ? task
      : (pick((await bank.ask(api.getRequest, { requestId: request.id })).users, who) ?? {});
    return way === 2 || !userId
      ? bank.withdraw(request, userId)
      : bank.rejectShare(request, userId, falseAlarm);
  }

  private report(user, { how, lag }) {
    const { admin, signatory, clerk } = this.bank;
    return this.bank.report(user, pick(reportGrounds, how), pick([admin, signatory, clerk], lag));
  }

  private async submit(move) {
    const few = (await this.traders()).length < 3;
    const kind = few && move.how % 2 ? 'user-enrolment' : pick(kinds, move.choice);
    return this.bank.file(await this.contentOf(kind, move), move.lag % 3 ? 'paper' : 'online');
  }

  private async contentOf(kind, { who, how, lag }) {
    const traders = await this.traders();
    const users = [...new Set([pick(traders, who), pick(traders, how % 2 ? who : lag)])];
    const profile =
      kind === 'profile-amendment' &&
      (await this.bank.ask(api.getProfile, { userId: users[0].userId }).catch(() => undefined));
    const bids = profile && profile.functions.includes(bidding);
    return contents[kind]({ users, bids, choice: how >> 2, serial: ++this.serial });
  }

  /** With none left, a request is about someone who has gone, and is refused. */
  private async traders() {
    const all = await this.bank.list(api.listUsers, { role: 'user' });
    const active = all.filter(({ status }) => status === 'active');
    return (active.length > 0 ? active : all).map(({ id: userId, certificate }) => ({
      userId,
      live: certificate && certificate.state !== 'revoked',
    }));
  }

  /** Files a suspension or a reinstatement, or moves on the one that is open. */
  private changeStatus(open) {
    const kind = statusKinds[this.bank.model.status];
    const [task] = open.find((request) => request.kind === kind)?.tasks ?? [];
    return task ? this.bank.take(task) : this.bank.file({ kind, reason }, 'paper');
  }
}
