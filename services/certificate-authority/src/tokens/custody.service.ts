import { Injectable } from '@nestjs/common';
import { actor, type Holder } from '@nross/contracts';
import type { Transaction } from '@nross/platform';
import { found, fullName, Refusal, type Ending } from '@nross/policy';
import { CustodyEntry } from './custody-entry.entity';
import { Token } from './token.entity';

const unassigned = { participantId: null, participantName: null, holderId: null, holderName: null };

/** What happens to a token once it is in stock, each within its caller's transaction. */
@Injectable()
export class CustodyService {
  lock(serial: string, { db }: Transaction): Promise<Token | null> {
    return db.findOne(Token, { where: { serial }, lock: { mode: 'for_no_key_update' } });
  }

  /** Every change of status comes through here, and so into the custody history and the audit log. */
  async move(
    token: Pick<Token, 'serial' | 'participantId' | 'holderId' | 'status'>,
    change: Partial<Token> & Pick<Token, 'status'>,
    note: string,
    clause: string,
    tx: Transaction,
  ): Promise<void> {
    const { serial } = token;
    const { status } = change;
    await tx.db.update(Token, serial, change);
    await tx.db.insert(CustodyEntry, {
      tokenSerial: serial,
      at: tx.now,
      status,
      note,
      actor: actor.nullable().parse(tx.cause.actor),
      requestId: tx.cause.requestId,
    });
    await tx.publish('token.changed', {
      summary: `Token ${serial}: ${note}`,
      clause,
      subject: `token/${serial}`,
      participantId: change.participantId ?? token.participantId,
      userId: change.holderId ?? token.holderId,
      details: { serial, before: { status: token.status }, after: { status } },
    });
  }

  /** Locks the token that a user is to be given a certificate on, if it may be used for them. */
  async claim(serial: string, holder: Holder, tx: Transaction): Promise<Token> {
    const refuse = (why: string, clause: string, more?: { remedy: string }) =>
      new Refusal('token-unavailable', why, { field: 'tokenSerial', clause, ...more });
    const token = await this.lock(serial, tx);
    if (!token) throw refuse(`Token ${serial} is not in the registry.`, 'B.4.4.2');

    const own = await tx.db.findOneBy(Token, { holderId: holder.userId, status: 'spare' });
    if (own && own.serial !== serial) {
      const why = `${fullName(holder)} has token ${own.serial}, and only a lost or damaged token is replaced.`;
      throw refuse(why, 'B.4.6.2.1', { remedy: 'Use that token, or write it off first.' });
    }
    switch (token.status) {
      case 'in-stock':
        return token;
      case 'spare':
        if (token.participantId === holder.participantId) return token;
        throw refuse(`Token ${serial} belongs to another participant.`, 'B.4.3.4');
      case 'personalised':
      case 'held':
        throw refuse(`Token ${serial} holds a live certificate.`, 'B.4.3.2');
      case 'lost':
      case 'damaged':
      case 'retired':
        throw refuse(`Token ${serial} is ${token.status}.`, 'B.4.4.2');
    }
  }

  personalise(token: Token, holder: Holder, certificateSerial: string, tx: Transaction): Promise<void> {
    const { participantId, participantName, userId: holderId } = holder;
    const holderName = fullName(holder);
    const reused = token.holderId !== null && token.holderId !== holderId;
    const change = {
      status: 'personalised',
      participantId,
      participantName,
      holderId,
      holderName,
      certificateSerial,
    } as const;
    return this.move(
      token,
      change,
      `${reused ? 'reused' : 'personalised'} for ${holderName}.`,
      reused ? 'B.4.3.4' : 'B.4.5.1.2.2',
      tx,
    );
  }

  async handOver(serial: string, collectedBy: string, tx: Transaction): Promise<void> {
    const token = found(await this.lock(serial, tx), 'token');
    await this.move(
      token,
      { status: 'held', delivered: true },
      `handed over to ${collectedBy}.`,
      'B.4.5.1.2.3',
      tx,
    );
  }

  /** What becomes of a token when its certificate is revoked. It need not be surrendered (B.4.5.2.5). */
  async release(serial: string, ground: Ending, tx: Transaction): Promise<void> {
    const token = found(await this.lock(serial, tx), 'token');
    const emptied = { certificateSerial: null };
    if (ground === 'lost' || ground === 'damaged') {
      await this.move(token, { ...emptied, status: ground }, `${ground}, and out of use.`, 'B.4.6.2.1', tx);
    } else if (token.delivered) {
      await this.move(token, { ...emptied, status: 'spare' }, 'its certificate was revoked.', 'B.4.3.4', tx);
    } else {
      await this.move(
        token,
        { ...emptied, ...unassigned, status: 'in-stock' },
        'never collected, and back in stock.',
        'B.4.6.1.2',
        tx,
      );
    }
  }
}
