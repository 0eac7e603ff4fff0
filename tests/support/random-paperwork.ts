import { allChecksPass } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { holdsAny, Refusal } from '@nross/policy';
import fc from 'fast-check';
import * as forms from './paperwork';

const { reason } = forms;
const pick = (list, choice) => list[choice % list.length];

const requests = {
  enrolment: ({ choice }) => forms.enrolment(...forms.traders(`Bago${choice}`, `Dagdag${choice}`)),
  renewal: ({ user, other }) => forms.renewal(...new Set([user, other])),
  replacement: ({ user, choice }) => forms.replacement(user, pick(['lost', 'damaged'], choice)),
  reissue: ({ user, choice }) => forms.reissue(user, pick(['compromised', 'both-locked', 'revoked'], choice)),
  revocation: ({ user, choice }) => forms.revocation(pick(['resigned', 'compromised', 'lost'], choice), user),
  amendment: ({ user, choice }) => forms.amendment(user, [pick(['trade.report', 'auction.bid'], choice)], []),
  reset: ({ user }) => forms.passwordReset(user),
};

const choice = fc.noBias(fc.nat(9999));
const move = (...names) => fc.record({ name: fc.constantFrom(...names), choice, who: choice });
const anyMove = fc.oneof(
  { weight: 3, arbitrary: move(...Object.keys(requests), 'report') },
  { weight: 8, arbitrary: move('advance') },
  { weight: 3, arbitrary: move('meddle') },
  { weight: 3, arbitrary: move('return', 'reject', 'withdraw') },
);
const together = fc.array(anyMove, { minLength: 1, maxLength: 3 });
const turns = (count) => fc.array(together, { minLength: count, maxLength: count });

/**
 * Turns of moves that are made at once. A move names what it acts on by numbers, which choose among whatever
 * exists when its turn comes. Each spell tries every kind of request, and has a suspension land amid other work.
 */
export const anySpell = fc.noBias(
  fc
    .record({
      opening: fc.tuple(...Object.keys(requests).map((name) => move(name))),
      active: turns(9),
      overtaken: together,
      suspended: turns(1),
    })
    .map(({ opening, active, overtaken, suspended }) => [
      ...opening.toSorted((a, b) => a.choice - b.choice).map((first) => [first]),
      ...active,
      [{ name: 'suspension' }, ...overtaken],
      ...suspended,
      [{ name: 'reinstatement' }],
    ]),
);

/** Makes moves on one bank. `tally` counts what came of them. */
export class RandomPaperwork {
  tally = {};

  constructor(
    private office,
    private bank,
    /** Whom a meddling move chooses from, whether or not the step is theirs. */
    private crowd,
  ) {}

  /** A refusal is an answer. Any other failure fails the test. */
  async make(move) {
    const outcome = await this.attempt(move).then(
      (done) => (done ? 'done' : 'idle'),
      (error) => {
        if (!(error instanceof Refusal) || error.problem.status >= 500) throw error;
        return error.problem.code;
      },
    );
    this.tally[outcome] = (this.tally[outcome] ?? 0) + 1;
  }

  async list(endpoint, query = {}) {
    const auditor = await this.office.holder('auditor');
    return (await auditor.call(endpoint, { participantId: this.bank.id, pageSize: 500, ...query })).items;
  }

  private async attempt({ name, choice, who }) {
    const { office, bank } = this;
    if (name === 'suspension' || name === 'reinstatement')
      return office.carry(await office.record(bank.id, { kind: `participant-${name}`, reason }));
    if (name in requests || name === 'report') return this.submit(name, choice, who);

    const open = await this.list(api.listRequests, { status: 'open', sort: 'reference', order: 'asc' });
    const reviews = name === 'return' || name === 'reject';
    const tasks = open
      .flatMap((request) => request.tasks)
      .filter(({ step }) => !reviews || ['approve', 'evaluate', 'endorse'].includes(step));
    const task = pick(tasks, choice);
    if (!task) return undefined;
    const { id: taskId, requestId } = task;
    if (name === 'advance') return this.advance(task, 1 + (who % 5));
    if (name === 'meddle') return this.take(task, await office.seatOf(pick(this.crowd, who)));
    if (name === 'withdraw')
      return (await office.holder('user-administrator')).call(api.withdrawRequest, { requestId, reason });
    const seat = await this.firstWhoHas(task);
    return seat?.call(name === 'return' ? api.returnRequest : api.reject, { taskId, reason });
  }

  private async submit(name, choice, who) {
    const enrolled = await this.list(api.listUsers, { role: 'user', status: 'active' });
    const users = enrolled.map(({ id }) => ({ userId: id }));
    if (users.length === 0 && name !== 'enrolment') return undefined;
    const [user, other] = [pick(users, who), pick(users, choice)];
    const admin = await this.office.seatOf(this.bank.admin);
    if (name === 'report') return admin.call(api.reportToken, { ...user, ground: 'lost' });
    const content = requests[name]({ user, other, choice });
    return who % 5 ? this.office.record(this.bank.id, content) : admin.call(api.submitRequest, { content });
  }

  private async advance(task, count) {
    const seat = await this.firstWhoHas(task);
    if (!seat) return false;
    await this.take(task, seat);
    const [next] = count > 1 ? (await this.office.settled(task.requestId)).tasks : [];
    if (next) await this.advance(next, count - 1);
    return true;
  }

  private async firstWhoHas({ id, reference, roles }) {
    for (const person of this.crowd.filter((one) => holdsAny(one, roles))) {
      const seat = await this.office.seatOf(person);
      const { items } = await seat.call(api.listTasks, { search: reference });
      if (items.some((task) => task.id === id)) return seat;
    }
  }

  /** Certificates go on any of the bank's tokens, or on a new one, so that tokens are fought over. */
  private async take(task, seat) {
    const taskId = task.id;
    if (task.step === 'evaluate') return seat.call(api.evaluate, { taskId, checks: allChecksPass });
    if (task.step === 'application-password') return seat.call(api.createApplicationPassword, { taskId });
    if (task.step !== 'issue') return this.office.take(task, seat);

    const issueOn = async (tokenSerial) =>
      seat.call(api.issue, { taskId, tokenSerial, csr: await forms.newSigningRequest(), validDays: 20 });
    const tokens = await this.list(api.listTokens, { sort: 'holder' });
    const own = tokens.find(({ holderId, status }) => holderId === task.userId && /held|spare/.test(status));
    const tempting = tokens.find(({ status }) => status === 'spare') ?? tokens[0];
    return issueOn(tempting.serial).catch(async (error) => {
      if (error.problem?.code !== 'token-unavailable') throw error;
      const [serial] = own
        ? [own.serial]
        : await this.office.stock(await this.office.holder('system-administrator'));
      return issueOn(serial);
    });
  }
}
