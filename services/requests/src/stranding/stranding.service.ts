import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups, type User } from '@nross/contracts';
import { Every, Peers, Reports, Store, type Transaction } from '@nross/platform';
import { steps, takersOf, whyStranded } from '@nross/policy';
import { In, IsNull, Not, Repository } from 'typeorm';
import { removesUsers } from '../requests/content';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';

/** A task that waits out a suspension needs no taker yet, and one that is reserved has had one. */
const isStranded = (task: Task, staff: User[]) =>
  !task.paused && !task.reservedBy && takersOf(task, staff).length === 0;

/** Watches for open tasks that have lost their last taker. A certificate's expiry can cause that, so it goes by the clock. */
@Injectable()
export class StrandingService {
  constructor(
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly timeline: TimelineService,
    private readonly store: Store,
    private readonly peers: Peers,
  ) {}

  @Every(10)
  async review(): Promise<void> {
    const { open, staff } = await this.survey(this.tasks);
    const ids = open.filter((task) => task.stranded ?? isStranded(task, staff)).map((task) => task.requestId);
    for (const id of new Set(ids)) await this.store.transaction({}, (tx) => this.mark(id, tx));
  }

  /** By the present facts, which the marks follow only within seconds. */
  async strandedNow(participantId: string, tx?: Transaction): Promise<Task[]> {
    const { open, staff } = await this.survey(tx?.db.getRepository(Task) ?? this.tasks, { participantId });
    return open.filter((task) => isStranded(task, staff));
  }

  @Reports('nross_stranded_tasks')
  count() {
    return this.tasks.countBy({ status: 'open', paused: false, stranded: Not(IsNull()) });
  }

  private async survey(
    tasks: Repository<Task>,
    scope: Partial<Pick<Task, 'participantId' | 'requestId'>> = {},
  ) {
    const open = await tasks.findBy({ ...scope, status: 'open' });
    const participantIds = [...new Set(open.map(({ participantId }) => participantId))];
    return {
      open,
      staff: open.length > 0 ? await this.peers.ask(lookups.listStaff, { participantIds }) : [],
    };
  }

  /** The facts are read again in the participant's turn, so that two replicas tell nobody twice. */
  private async mark(requestId: string, tx: Transaction): Promise<void> {
    const request = await this.requests.lock(requestId, tx);
    const { open, staff } = await this.survey(tx.db.getRepository(Task), { requestId });
    const subjects = (await this.requests.sharesOf(requestId, tx)).map(({ userId }) => userId);
    const participant = await this.peers.ask(lookups.findParticipant, {
      participantId: request.participantId,
    });
    const { content, ...fields } = request;
    const facts = { ...fields, content, participant, subjects, removesUsers: removesUsers(content) };

    for (const step of new Set(open.map((task) => task.step))) {
      const tasks = open.filter((task) => task.step === step);
      const causes = tasks.map(
        (task) => (isStranded(task, staff) && whyStranded(task, facts, staff)) || null,
      );
      for (const cause of new Set(causes)) {
        const changed = tasks.filter((task, index) => causes[index] === cause && task.stranded !== cause);
        if (changed.length > 0) await this.note(changed, cause, tx);
      }
      await this.tell(request, tasks, causes.find(Boolean), tx);
    }
  }

  private async note(tasks: Task[], stranded: string | null, { db, now }: Transaction): Promise<void> {
    const id = In(tasks.map((task) => task.id));
    await db.update(Task, { id }, { stranded, ...(!stranded && { strandedAt: null }) });
    if (stranded) await db.update(Task, { id, strandedAt: IsNull() }, { strandedAt: now });
  }

  /** Once for a step, however many users wait at it. `tasks` are as they were last marked. */
  private async tell(
    request: ChangeRequest,
    tasks: Task[],
    cause: string | null | undefined,
    tx: Transaction,
  ) {
    const [first] = tasks;
    if (!first || first.paused || Boolean(cause) === tasks.some(({ stranded }) => stranded)) return;
    const { step, roles } = first;
    const { title, clause } = steps[step];
    const summary = cause ?? `Somebody can take the step “${title}” again.`;
    const name = cause ? 'task.stranded' : 'task.unstranded';
    await this.timeline.tell(request, name, { summary, clause, details: { step, roles } }, tx);
  }
}
