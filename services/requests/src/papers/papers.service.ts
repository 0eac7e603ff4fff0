import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, Peers, type Caller } from '@nross/platform';
import { found, treasuryId } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { IsNull, Repository } from 'typeorm';
import { OutlookService } from '../examination/outlook.service';
import { RequestsService } from '../requests/requests.service';
import { Task } from '../tasks/task.entity';
import type { Decided } from './case-file';
import { papersOf } from './catalogue';
import { writeForm } from './form';
import { writeLetter } from './letter';
import { writeMemo } from './memo';
import { writeReceipt } from './receipt';

const writers = { form: writeForm, receipt: writeReceipt, memo: writeMemo, letter: writeLetter };

/** Prints a request's papers from the record, so none is stored. */
@Injectable()
export class PapersService {
  constructor(
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly outlook: OutlookService,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  @Handles(api.getPaper)
  async get({ requestId, paper, userId }: Input<typeof api.getPaper>, caller: Caller) {
    const stored = await this.requests.visible(requestId, caller);
    const subjects = await this.requests.sharesOf(requestId);
    const { request } = await this.outlook.of(stored, subjects);
    const { title } = found(
      papersOf(request, subjects).find((one) => one.paper === paper && one.userId === (userId ?? null)),
      'paper',
    );
    const [decisions, catalogue, treasury] = await Promise.all([
      this.decisionsOn(requestId, userId),
      this.peers.ask(lookups.findGroups, {}),
      this.peers.ask(lookups.findParticipant, { participantId: treasuryId }),
    ]);
    const user = subjects.find((subject) => subject.userId === userId);
    const { peersRoot } = this.context.settings;
    const pdf = await writers[paper]({
      ...catalogue,
      title,
      request,
      subjects: user ? [user] : subjects,
      decisions,
      office: found(treasury, 'participant').name,
      rootFingerprint: peersRoot && new X509Certificate(peersRoot).fingerprint256,
      calendar: this.context.calendar,
      now: this.context.now(),
    }).finish();
    const fileName = `${[request.reference, paper, user?.username].filter(Boolean).join('-')}.pdf`;
    return { fileName, mediaType: 'application/pdf', base64: pdf.toString('base64') };
  }

  private async decisionsOn(requestId: string, userId: string | undefined): Promise<Decided[]> {
    const tasks = await this.tasks.find({
      where: [{ requestId, userId: IsNull() }, ...(userId ? [{ requestId, userId }] : [])],
      order: { decidedAt: 'ASC' },
    });
    return tasks.flatMap(({ decidedAt: at, decision, result }) =>
      at && decision ? { at, decision, result: result ?? {} } : [],
    );
  }
}
