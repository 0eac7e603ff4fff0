import { Injectable } from '@nestjs/common';
import { lookups, type ReceivedEvent } from '@nross/contracts';
import { Consumes, Peers, type Transaction } from '@nross/platform';
import { found, fullName } from '@nross/policy';
import { EarlyRevocation } from './early-revocation.entity';
import { Holding } from './holding.entity';
import { LiveCertificate } from './live-certificate.entity';

/** Keeps this service's list of live certificates, from the other services' events. */
@Injectable()
export class LiveCertificatesService {
  constructor(private readonly peers: Peers) {}

  @Consumes('certificate.issued', 'certificate.revoked', 'participant.changed', 'user.changed')
  async follow(events: ReceivedEvent[], tx: Transaction): Promise<void> {
    for (const event of events) {
      if (event.name === 'certificate.issued' || event.name === 'certificate.revoked')
        await this.followCertificate(event, tx);
      else await this.followNames(event, tx);
    }
  }

  private async followCertificate(
    event: ReceivedEvent<'certificate.issued' | 'certificate.revoked'>,
    { db }: Transaction,
  ): Promise<void> {
    if (event.name === 'certificate.revoked') {
      const { affected } = await db.update(
        LiveCertificate,
        { serial: event.details.serial, revoked: false },
        { revoked: true },
      );
      const {
        participantId,
        details: { serial },
      } = event;
      if (!affected) await db.upsert(EarlyRevocation, { serial }, ['serial']);
      else if (participantId) await db.decrement(Holding, { participantId }, 'count', 1);
      return;
    }
    const { serial, username, holderName, participantName, notAfter } = event.details;
    if (await db.existsBy(EarlyRevocation, { serial })) return;
    const [userId, participantId] = [found(event.userId, 'user'), found(event.participantId, 'participant')];
    await db.insert(LiveCertificate, {
      serial,
      userId,
      username,
      holderName,
      participantId,
      participantName,
      notAfter: new Date(notAfter),
    });
    await db
      .createQueryBuilder()
      .insert()
      .into(Holding)
      .values({ participantId, participantName, count: 0 })
      .orIgnore()
      .execute();
    await db.increment(Holding, { participantId }, 'count', 1);
  }

  private async followNames({ participantId, userId }: ReceivedEvent, { db }: Transaction): Promise<void> {
    if (userId) {
      const user = (await this.peers.ask(lookups.findUser, { userId }))?.user;
      if (user) await db.update(LiveCertificate, { userId }, { holderName: fullName(user) });
    } else if (participantId) {
      const participant = await this.peers.ask(lookups.findParticipant, { participantId });
      if (!participant) return;
      await db.update(LiveCertificate, { participantId }, { participantName: participant.name });
      await db.update(Holding, { participantId }, { participantName: participant.name });
    }
  }
}
