import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { allChecksPass, sampleScan } from '@nross/sandbox';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AccessModel } from './access-model';
import { KeyHolder, outcomeOf } from './key-holder';
import { handOverKit, reason } from './paperwork';
import { onboardingForm } from './sandbox';

/** The function that amendments give and take, and that every user asks for after every step. */
export const bidding = 'auction.bid';

const bars = ['same-person', 'both-passwords', 'own-request'];
const paper = { signedBy: 'Ramon Uy Tolentino', checks: allChecksPass };

/**
 * One bank, whose every accepted call is told to a model. Most methods make a call ready and return it unsent, so that
 * `step` can send several at one moment. A call resolves to its deed, which is what the model is told.
 */
export class ModelledBank {
  id;
  admin;
  signatory;
  model = new AccessModel();
  /** By user id. */
  people = new Map();
  /** How often each call had each outcome. */
  tally = {};
  /** The steps in which two calls were sent together. */
  pairs = 0;
  /** How long the last decision took, in milliseconds. */
  pace = 100;
  private story = [];
  private slots;

  constructor(
    private office,
    /** Each as `{ roles, seat }`. */
    private officers,
    /** Resolves when the services have come to rest after a step. */
    private atRest = async () => {},
  ) {}

  async onboard(users) {
    const send = await this.file(onboardingForm(users), 'paper');
    const { request } = await send();
    this.id = request.participantId;
    [this.admin, this.signatory] = request.users.map(({ userId }) => this.holderOf(userId));
    this.slots = (await this.ask(api.listPickupSlots, {})).slots.slice(1, 21);
    await this.carry(request);
    return request.users.slice(2).map(({ userId }) => this.holderOf(userId));
  }

  /** Sends the calls, each `lag` paces after the start, and holds every user's access against the model. */
  async step(...calls) {
    const deeds = [];
    if (calls.length > 1) this.pairs++;
    const outcomes = await Promise.all(
      calls.map(async (send) => {
        if (send.lag) await sleep(send.lag * this.pace);
        return outcomeOf(send().then((deed) => deed && deeds.push(deed)));
      }),
    );
    this.story.push(calls.map(({ what, about }, at) => `${what} ${about}: ${outcomes[at]}`).join(' | '));
    for (const [at, { what }] of calls.entries()) {
      const line = `${what}: ${outcomes[at]}`;
      this.tally[line] = (this.tally[line] ?? 0) + 1;
    }
    try {
      this.model.accept(deeds);
      await this.atRest(this.id);
      await Promise.all(
        this.holders.map(async (user) => this.model.confirm(user, bidding, await user.use(bidding))),
      );
    } catch (error) {
      const message = `${error.message}\nThe last steps of ${this.id}:\n${this.story.slice(-30).join('\n')}`;
      throw new Error(message, { cause: error });
    }
    return outcomes;
  }

  /** Takes a request to its end, or until every open task is at this step. */
  async carry({ id }, until = undefined) {
    for (;;) {
      const request = await this.office.settled(id);
      const tasks = request.tasks.filter(({ step }) => step !== until);
      if (tasks.length === 0) return request;
      const outcomes = [];
      for (const task of tasks) outcomes.push(...(await this.step(await this.take(task))));
      if (!outcomes.includes('done')) throw new Error(`${request.reference} is stuck: ${outcomes.join()}`);
    }
  }

  /** Files a paper form, and carries it on. */
  async carryForm(content, until = undefined) {
    const [outcome] = await this.step(await this.file(content, 'paper'));
    if (outcome !== 'done') throw new Error(`The ${content.kind} was refused: ${outcome}`);
    return this.carry(
      (await this.open()).findLast(({ kind }) => kind === content.kind),
      until,
    );
  }

  async file(content, channel) {
    const [by, more] = channel === 'paper' ? [this.clerk, await this.signedForm()] : [this.admin, {}];
    return named(content.kind, this.describe(content), async () => {
      const request = await by.call(api.submitRequest, { participantId: this.id, content, ...more });
      return { type: 'file', request, content };
    });
  }

  report({ userId }, ground, by = this.admin) {
    const content = { userId, ground };
    return named('report', this.describe(content), async () => {
      return { type: 'file', request: await by.call(api.reportToken, content), content };
    });
  }

  withdraw({ id: requestId, reference }, userId = undefined) {
    const by = this.model.status === 'active' ? this.admin : this.clerk;
    return named(userId ? 'withdraw a share' : 'withdraw', this.describe({ reference, userId }), async () => {
      const request = await by.call(api.withdrawRequest, { requestId, userId, reason });
      return { type: 'takeBack', request, userId };
    });
  }

  rejectShare({ id: requestId, reference }, userId, falseAlarm) {
    const what = falseAlarm ? 'false alarm on a share' : 'reject a share';
    return named(what, this.describe({ reference, userId }), async () => {
      const request = await this.clerk.call(api.rejectShare, { requestId, userId, reason, falseAlarm });
      return { type: 'takeBack', request, userId, falseAlarm, rejectsShare: true };
    });
  }

  reject(task, falseAlarm) {
    return named(falseAlarm ? 'false alarm' : 'reject', this.describe(task), async () => {
      const request = await this.decide(task, api.reject, { reason, falseAlarm });
      return { type: 'takeBack', request, falseAlarm: falseAlarm && task.step !== 'approve' };
    });
  }

  return(task) {
    return named('return', this.describe(task), async () => {
      await this.decide(task, api.returnRequest, { reason });
    });
  }

  /**
   * Takes a task's step. `who` chooses among those who have its role, and `by` is someone who tries whatever their
   * role. `content` is a correction's, and `anyToken` takes a token that may be someone else's.
   */
  async take(task, { who = 0, by = undefined, content = undefined, anyToken = false } = {}) {
    const { step, userId, requestId } = task;
    const user = userId && this.holderOf(userId);
    const send = (endpoint, input = {}, onAnswer = () => {}) =>
      named(step, `${this.describe(task)} ${content ? this.describe(content) : ''}`, async () => {
        const answer = await this.decide(task, endpoint, input, by ? [by] : this.whoHas(task, who));
        onAnswer(answer);
        return { type: 'take', step, userId, request: answer.request ?? answer, content: input.content };
      });

    switch (step) {
      case 'evaluate':
        return send(api.evaluate, { checks: allChecksPass });
      case 'correct': {
        const request = await this.ask(api.getRequest, { requestId });
        const more = request.channel === 'paper' ? await this.signedForm() : {};
        return send(api.correct, { content: content ?? request.content, ...more });
      }
      case 'application-password':
        return send(api.createApplicationPassword, {}, ({ username, password }) =>
          Object.assign(user, { username, password }),
        );
      case 'issue': {
        const [{ csr, install }, tokenSerial] = [await user.newKey(), await this.tokenFor(user, anyToken)];
        return send(api.issue, { csr, tokenSerial, validDays: 20 }, ({ issued }) => install(issued));
      }
      case 'book-pickup':
        return send(api.bookPickup, { slot: this.slots[who % this.slots.length].slot });
      case 'hand-over':
        return send(api.handOver, handOverKit);
      default:
        return send(api[step]);
    }
  }

  /** Everyone who has ever had a certificate. */
  get holders() {
    return [...this.people.values()].filter(({ clients }) => clients.length > 0);
  }

  get crowd() {
    const locals = [
      { roles: ['participant-admin'], seat: this.admin },
      { roles: ['signatory'], seat: this.signatory },
    ];
    return [...this.officers, ...locals];
  }

  get clerk() {
    return this.officer('user-administrator');
  }

  ask(endpoint, input) {
    return this.officer('auditor').call(endpoint, input);
  }

  async list(endpoint, query = {}) {
    return (await this.ask(endpoint, { participantId: this.id, pageSize: 500, ...query })).items;
  }

  open() {
    return this.list(api.listRequests, { status: 'open', sort: 'reference', order: 'asc' });
  }

  async leave() {
    await Promise.all(this.holders.map((user) => user.leave()));
  }

  private officer(role) {
    return this.officers.findLast(({ roles }) => roles.includes(role)).seat;
  }

  private holderOf(userId) {
    if (!this.people.has(userId)) this.people.set(userId, new KeyHolder(userId, this.office.stage.gateway));
    return this.people.get(userId);
  }

  /** An officer books for the bank, whose admin may have no token yet. */
  private whoHas({ roles, step }, who = 0) {
    const crowd = step === 'book-pickup' ? this.officers : this.crowd;
    const seats = crowd
      .filter((one) => one.roles.some((role) => roles.includes(role)))
      .map(({ seat }) => seat);
    return seats.map((_, at) => seats[(at + who) % seats.length]);
  }

  /** One who is barred passes the task to the next. */
  private async decide(task, endpoint, input, [seat, ...others] = this.whoHas(task)) {
    const began = Date.now();
    try {
      const answer = await seat.call(endpoint, { taskId: task.id, ...input });
      this.pace = Date.now() - began;
      return answer;
    } catch (error) {
      if (others.length === 0 || !bars.includes(error.problem?.code)) throw error;
      return this.decide(task, endpoint, input, others);
    }
  }

  private async signedForm() {
    return { paper, attachmentIds: [(await this.clerk.call(api.uploadAttachment, sampleScan())).id] };
  }

  private async tokenFor({ userId, clients }, anyToken) {
    const tokens = anyToken || clients.length > 0 ? await this.list(api.listTokens, { sort: 'holder' }) : [];
    const token = anyToken
      ? (tokens.find(({ status }) => status === 'spare') ?? tokens[0])
      : tokens.find(({ holderId, status }) => holderId === userId && /held|spare/.test(status));
    if (token) return token.serial;
    const serial = randomUUID();
    await this.officer('system-administrator').call(api.stockTokens, { model: 'Made up', serials: [serial] });
    return serial;
  }

  private describe({ reference = '', ground = '', userId, userIds = userId ? [userId] : [] }) {
    const names = userIds.map((id) => this.people.get(id)?.username ?? id);
    return [reference, ground, ...names].filter(Boolean).join(' ');
  }
}

const named = (what, about, send) => Object.assign(send, { what, about });

/** The same call, sent this many paces after the others of its step. */
export const lagging = (lag, send) => Object.assign(send, { lag });

/** These officers, and then BTr's first ones, whom no test removes. */
export async function officersOf(office, ...others) {
  const first = (await office.people.all(treasuryId)).filter(({ tokenSerial }) =>
    /^SW-BTR/.test(tokenSerial),
  );
  const people = [
    ...(await Promise.all(others.map(({ username }) => office.people.find(username)))),
    ...first,
  ];
  return Promise.all(people.map(async (one) => ({ roles: one.roles, seat: await office.seatOf(one) })));
}
