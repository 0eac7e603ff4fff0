import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { exportFormat, origin, signCheckpoint, type Checkpoint } from '@nross/audit-trail';
import { api, type Input } from '@nross/contracts';
import { Context, Every, Handles, Store, type Caller } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { Between, Repository } from 'typeorm';
import { EntriesService } from '../entries/entries.service';
import { contentOf } from '../entries/entry.entity';
import { StoredCheckpoint } from './stored-checkpoint.entity';

const mostExported = 100_000;

const fileOf = (fileName: string, mediaType: string, lines: object[]) => ({
  fileName,
  mediaType,
  base64: Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join('')).toString('base64'),
});

/** Signs checkpoints, and makes the exports that an auditor verifies offline. */
@Injectable()
export class ProofsService {
  constructor(
    @InjectRepository(StoredCheckpoint) private readonly checkpoints: Repository<StoredCheckpoint>,
    private readonly entries: EntriesService,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Every(60)
  async checkpoint(): Promise<Checkpoint> {
    const signed = this.sign(await this.entries.head());
    await this.checkpoints
      .createQueryBuilder()
      .insert()
      .values({ position: signed.position, signed })
      .orIgnore()
      .execute();
    return signed;
  }

  @Handles(api.getCheckpoint)
  async download() {
    const signed = await this.checkpoint();
    return fileOf(`audit-checkpoint-${signed.position}.json`, 'application/json', [signed]);
  }

  @Handles(api.exportAudit)
  async export({ first, last: wanted = Infinity }: Input<typeof api.exportAudit>, actor: Caller) {
    // A stored checkpoint beyond the last entry means that the tail was deleted, and the export must show it.
    const signed = await this.checkpoints.maximum('position');
    const last = Math.min(
      wanted,
      first + mostExported - 1,
      Math.max((await this.entries.head()).position, signed ?? 0),
    );
    if (first > last)
      throw new Refusal('invalid-input', `There is no entry from ${first} up to ${last}.`, {
        field: 'first',
      });

    const entries = await this.entries.between(first - 1, last);
    const previous = entries[0]?.position === first - 1 ? entries.shift()?.hash : origin;
    const stored = await this.checkpoints.findBy({ position: Between(first, last) });
    const lines = [
      ...entries.map((entry) => ({
        at: entry.position,
        line: { entry: contentOf(entry), hash: entry.hash },
      })),
      ...stored.map(({ signed: checkpoint }) => ({ at: checkpoint.position + 0.5, line: { checkpoint } })),
    ].sort((a, b) => a.at - b.at);
    const closing = this.sign({ position: last, hash: entries.at(-1)?.hash ?? origin, first });

    const summary = `${actor.name} exported entries ${first} to ${last} of the audit log.`;
    await this.store.transaction({ actor }, (tx) =>
      tx.publish('list.exported', { summary, details: { list: 'audit', first, last } }),
    );
    return fileOf(`audit-${first}-${last}.jsonl`, 'application/jsonl', [
      { ...exportFormat, first, previous },
      ...lines.map(({ line }) => line),
      { checkpoint: closing },
    ]);
  }

  private sign(claim: { position: number; hash: string; first?: number }): Checkpoint {
    return signCheckpoint(
      { ...claim, at: this.context.now().toISOString() },
      this.context.settings.signingKey,
    );
  }
}
