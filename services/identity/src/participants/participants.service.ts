import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, paged, scopeOf, Transaction, type Caller } from '@nross/platform';
import { enforce, found, nameKey, periodRemains, Refusal, statusAllowsEndorsed } from '@nross/policy';
import { Not, Repository } from 'typeorm';
import { Participant, viewOfParticipant } from './participant.entity';

const statusClauses = { active: 'C.3', suspended: 'C.3.1', terminated: 'C.3.2' };

@Injectable()
export class ParticipantsService {
  constructor(
    @InjectRepository(Participant) private readonly participants: Repository<Participant>,
    private readonly context: Context,
  ) {}

  @Handles(api.listParticipants)
  async list(query: Input<typeof api.listParticipants>, caller: Caller) {
    const { items, total } = await paged(this.participants.createQueryBuilder('p'), query, {
      sorts: {
        name: ['p.name'],
        shortName: ['p.shortName'],
        investorType: ['p.investorType', 'p.name'],
        status: ['p.status', 'p.name'],
      },
      key: 'p.id',
      searched: ['p.name', 'p.shortName'],
      filters: { 'p.id': scopeOf(caller, undefined), 'p.status': query.status },
    });
    return { items: items.map((participant) => viewOfParticipant(participant, this.context.now())), total };
  }

  @Handles(api.getParticipant)
  async get({ participantId }: Input<typeof api.getParticipant>, caller: Caller) {
    scopeOf(caller, participantId);
    return found(await this.find({ participantId }), 'participant');
  }

  @Handles(lookups.findParticipant)
  async find({ participantId }: Input<typeof lookups.findParticipant>) {
    const participant = await this.participants.findOneBy({ id: participantId });
    return participant && viewOfParticipant(participant, this.context.now());
  }

  @Handles(lookups.isShortNameTaken)
  isShortNameTaken({ shortName }: Input<typeof lookups.isShortNameTaken>) {
    return this.participants.existsBy({ shortName });
  }

  @Handles(lookups.findParticipantsNamed)
  async findNamed({ name }: Input<typeof lookups.findParticipantsNamed>) {
    return (await this.participants.find())
      .filter((participant) => nameKey(participant.name) === nameKey(name))
      .map((participant) => viewOfParticipant(participant, this.context.now()));
  }

  @Handles(activities.createParticipant)
  async create(
    { participantId, participant, letter, madeBy }: Input<typeof activities.createParticipant>,
    tx: Transaction,
  ) {
    if (await tx.db.existsBy(Participant, { shortName: participant.shortName })) {
      throw new Refusal('already-exists', `The short name ${participant.shortName} is taken.`, {
        clause: 'B.2.2.1',
      });
    }
    await tx.db.insert(Participant, {
      ...participant,
      id: participantId,
      letter,
      status: 'active',
      continuity: [],
      lastOrder: 0,
      createdAt: tx.now,
    });
    await tx.publish('participant.created', {
      summary: `${participant.name} became a participant.`,
      clause: 'B.4.5.1.2.1',
      actor: madeBy,
      participantId,
      details: { after: participant },
    });
  }

  @Handles(activities.changeParticipantStatus)
  async changeStatus(
    { participantId, status }: Input<typeof activities.changeParticipantStatus>,
    tx: Transaction,
  ) {
    const { name, status: before } = await this.lock(participantId, tx);
    if (before === 'terminated') {
      throw new Refusal('participant-status', `${name} is terminated, which is final.`, { clause: 'C.3.2' });
    }
    if (before === status) throw new Refusal('participant-status', `${name} is ${status} already.`);
    await tx.db.update(Participant, participantId, { status });
    await tx.publish('participant.status-changed', {
      summary: `${name} is now ${status}.`,
      clause: statusClauses[status],
      participantId,
      details: { before: { status: before }, after: { status } },
    });
  }

  @Handles(activities.grantContinuity)
  async grantContinuity(
    { participantId, from, until, allParticipants }: Input<typeof activities.grantContinuity>,
    tx: Transaction,
  ) {
    enforce(periodRemains(until, tx.now));
    if (!allParticipants) {
      const participant = await this.lock(participantId, tx);
      enforce(statusAllowsEndorsed('continuity-access', participant));
      return this.addContinuity(participant, from, until, tx);
    }
    // One that is suspended has no access anyway, and may be reinstated within the period.
    const everyone = await tx.db.find(Participant, {
      where: { status: Not('terminated') },
      order: { id: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });
    for (const participant of everyone) await this.addContinuity(participant, from, until, tx);
  }

  private async addContinuity(participant: Participant, from: string, until: string, tx: Transaction) {
    const { id: participantId } = participant;
    const { continuity } = viewOfParticipant(participant, tx.now);
    await tx.db.update(Participant, participantId, { continuity: [...continuity, { from, until }] });
    const { calendar } = this.context;
    const period = `from ${calendar.describe(new Date(from))} until ${calendar.describe(new Date(until))}`;
    const unless = participant.status === 'suspended' ? ', once it is reinstated' : '';
    await tx.publish('continuity.granted', {
      summary: `${participant.name} may connect from the continuity site ${period}${unless}.`,
      clause: 'A.3',
      participantId,
      details: { after: { from, until } },
    });
  }

  /** Changes to a participant's users take this lock, so that they happen one after another. */
  async lock(id: string, { db }: Transaction): Promise<Participant> {
    const participant = await db.findOne(Participant, { where: { id }, lock: { mode: 'for_no_key_update' } });
    return found(participant, 'participant');
  }
}
