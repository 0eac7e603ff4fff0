import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input, type Participant, type Principal } from '@nross/contracts';
import { Context, Handles, iso, paged, Peers, scopeOf, type Caller } from '@nross/platform';
import { heldUp, removesUser, isOfficer } from '@nross/policy';
import { In, Repository } from 'typeorm';
import { AttachmentsService } from '../attachments/attachments.service';
import { OutlookService } from '../examination/outlook.service';
import { NamesakesService } from '../namesakes/namesakes.service';
import { papersOf } from '../papers/catalogue';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { disclosedSql } from '../requests/visibility';
import { whyNotReject, whyNotWithdraw } from '../requests/withdrawal';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';
import { signerCheck } from '../warnings/people';
import { warningsOf } from '../warnings/warnings';
import { viewOfTask } from './task-view';

const withOpenTask = (condition: string) =>
  `EXISTS (SELECT FROM tasks t WHERE t.request_id = r.id AND t.status = 'open' AND ${condition})`;

/** Reads requests, always from PostgreSQL. */
@Injectable()
export class RequestViewsService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly rows: Repository<ChangeRequest>,
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly attachments: AttachmentsService,
    private readonly timeline: TimelineService,
    private readonly outlook: OutlookService,
    private readonly namesakes: NamesakesService,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  @Handles(api.listRequests)
  async list(query: Input<typeof api.listRequests>, caller: Caller) {
    const { userId, step, timing } = query;
    const rows = this.rows.createQueryBuilder('r');
    if (!isOfficer(caller)) rows.andWhere(disclosedSql);
    if (userId)
      rows.andWhere('r.id IN (SELECT request_id FROM subjects WHERE user_id = :userId)', { userId });
    if (step) rows.andWhere(withOpenTask('t.step = :step'), { step });
    if (timing) rows.andWhere(withOpenTask('t.due_at < :now AND NOT t.paused'), { now: this.context.now() });
    const { items, total } = await paged(rows, query, {
      sorts: {
        submittedAt: ['r.submittedAt'],
        reference: [],
        kind: ['r.kind'],
        participant: ['r.participantName'],
        status: ['r.status'],
      },
      key: 'r.reference',
      searched: [
        'r.reference',
        'r.kind',
        'r.about',
        'r.participantName',
        `(SELECT string_agg(concat_ws(' ', name, username), ' ') FROM subjects WHERE request_id = r.id )`,
      ],
      filters: {
        'r.participantId': scopeOf(caller, query.participantId),
        'r.kind': query.kind,
        'r.status': query.status,
      },
    });
    const tasks = await this.openTasks(items);
    return { items: items.map((request) => summaryOf(request, tasks, caller)), total };
  }

  @Handles(api.getRequest)
  async get({ requestId }: Input<typeof api.getRequest>, caller: Caller) {
    const stored = await this.requests.visible(requestId, caller);
    const [tasks, users, attachments, timeline, participant] = await Promise.all([
      this.openTasks([stored]),
      this.requests.sharesOf(requestId),
      this.attachments.currentOf(requestId),
      this.timeline.of(requestId),
      this.peers.ask(lookups.findParticipant, { participantId: stored.participantId }),
    ]);
    const [{ request, ...outlook }, namesakes] = await Promise.all([
      this.outlook.of(stored, users),
      this.namesakes.in(stored, users, caller),
    ]);
    const { calendar, policy } = this.context;
    const warnings = await warningsOf({
      ...{ request, shares: users, tasks, reader: caller, participant, outlook, namesakes },
      ...{ now: this.context.now(), calendar, policy, peers: this.peers },
    });
    return {
      ...summaryOf(request, tasks, caller),
      users: users.map(({ stage, stop, ...share }) => ({
        ...share,
        mayWithdraw: !whyNotWithdraw(caller, request, users, share.userId),
        mayReject: !whyNotReject(caller, request, users, share.userId),
        ...(namesakes.length > 0 && {
          namesakes: namesakes
            .filter(({ of }) => of.userId === share.userId)
            .map(({ user, confirmed }) => ({ userId: user.id, username: user.username, confirmed })),
        }),
      })),
      ...(request.channel === 'paper' && { signedBy: String(request.approvedBy) }),
      attachments,
      papers: papersOf(request, users),
      checks: this.checks(request, participant),
      warnings,
      timeline: timeline.map(({ at, ...entry }) => ({ ...entry, at: at.toISOString() })),
      mayWithdraw: !whyNotWithdraw(caller, request, users),
    };
  }

  private openTasks(requests: ChangeRequest[]): Promise<Task[]> {
    const requestId = In(requests.map(({ id }) => id));
    return this.tasks.find({ where: { requestId, status: 'open' }, order: { about: 'ASC' } });
  }

  /** What the product can tell of the policy's three checks (B.4.5.1.3.1). */
  private checks(request: ChangeRequest, participant: Participant | null) {
    return {
      information: {
        passed: null,
        finding: 'The form is complete, and met the policy’s rules when it was submitted.',
      },
      approvingAuthorities: approvalCheck(request),
      participantStatus: {
        passed: !participant || !heldUp(request, 'evaluate', participant),
        finding: participant ? `${participant.name} is ${participant.status}.` : 'This is a new participant.',
      },
    };
  }
}

function approvalCheck(request: ChangeRequest) {
  const leaving = 'ground' in request.content && removesUser(request.content.ground);
  const { channel, approvedBy } = request;
  switch (channel) {
    case 'online':
      return {
        passed: approvedBy !== null,
        finding: approvedBy ? `Approved by ${approvedBy}, a signatory.` : 'No signatory has approved it yet.',
      };
    case 'paper':
      return signerCheck(request);
    case 'treasury':
      return { passed: true, finding: 'BTr started it, so its Approving Officer is the authority.' };
    case 'report':
      return {
        passed: true,
        finding: `A report of ${leaving ? 'a leaver' : 'loss or compromise'} needs no signatory.`,
      };
    case 'clock':
      return { passed: true, finding: 'The certificate’s expiry opened it.' };
  }
}

function summaryOf(request: ChangeRequest, tasks: Task[], caller: Principal) {
  const { submittedAt, closedAt, ...fields } = request;
  return {
    ...fields,
    submittedAt: submittedAt.toISOString(),
    closedAt: iso(closedAt),
    tasks: tasks
      .filter(({ requestId }) => requestId === request.id)
      .map((task) => viewOfTask(task, request, caller)),
  };
}
