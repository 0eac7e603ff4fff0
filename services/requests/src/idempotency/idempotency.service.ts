import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Receipt } from '@nross/contracts';
import { sha256, type Caller, type Transaction } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Repository } from 'typeorm';
import { Call } from './call.entity';

/** Recognises a person's call when it is sent again. */
@Injectable()
export class IdempotencyService {
  constructor(@InjectRepository(Call) private readonly calls: Repository<Call>) {}

  /** An idempotency key belongs to one person. A call without one is like no other. */
  receiptFor({ id, idempotencyKey = randomUUID() }: Caller, call: unknown): Receipt {
    return { key: sha256(`${id}/${idempotencyKey}`), digest: sha256(JSON.stringify(call)) };
  }

  /** The request that this call has acted on already, if it has. */
  async earlier({ key, digest }: Receipt, tx?: Transaction): Promise<string | undefined> {
    const call = await (tx?.db.getRepository(Call) ?? this.calls).findOneBy({ key });
    if (call && call.digest !== digest) {
      throw new Refusal('key-reused', 'This key was used for a different call.', {
        field: 'Idempotency-Key',
      });
    }
    return call?.requestId;
  }

  /** Makes a call that has not been made yet. A twin that got there first is no reason to refuse it. */
  async unlessRepeated(receipt: Receipt, call: () => Promise<void>): Promise<void> {
    if (await this.earlier(receipt)) return;
    await call().catch(async (error: unknown) => {
      if (!(await this.earlier(receipt))) throw error;
    });
  }

  /** Returns false if the key is taken. A concurrent call with the same key waits here until the first has ended. */
  async record({ key, digest }: Receipt, requestId: string, { db }: Transaction): Promise<boolean> {
    const insert = db.createQueryBuilder().insert().into(Call).values({ key, digest, requestId });
    const inserted = await insert.orIgnore().returning('key').execute();
    return (inserted.raw as unknown[]).length > 0;
  }
}
