import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { actor, api, lookups, type Input, type Readiness } from '@nross/contracts';
import { Context, Every, Handles, Store, type Caller, type Transaction } from '@nross/platform';
import { addDays, areOnePerson, custodianNotice, found, treasuryId } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { LessThanOrEqual, Repository } from 'typeorm';
import { hashPassword, matches } from '../passwords/hashing';
import { RecoverySecret } from './recovery-secret.entity';
import { RoleCoverService } from './role-cover.service';

const ofTreasury = { clause: 'C.1', participantId: treasuryId };

/** The second custodian's secret, and the record of what the custodians do. */
@Injectable()
export class CustodiansService {
  constructor(
    @InjectRepository(RecoverySecret) private readonly secrets: Repository<RecoverySecret>,
    private readonly roles: RoleCoverService,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.getReadiness)
  get() {
    return this.readiness();
  }

  @Handles(lookups.findReadiness)
  async readiness(): Promise<Readiness> {
    const proposal = await this.secrets.findOneBy({ status: 'proposed' });
    return {
      roles: await this.roles.cover(),
      hasRecoverySecret: await this.secrets.existsBy({ status: 'in-force' }),
      proposal: proposal && {
        id: proposal.id,
        custodian: proposal.custodian,
        inForceAt: proposal.inForceAt.toISOString(),
        confirmedBy: proposal.confirmedBy,
      },
    };
  }

  @Handles(lookups.isRecoverySecret)
  async isSecret({ secret }: Input<typeof lookups.isRecoverySecret>) {
    return matches((await this.secrets.findOneBy({ status: 'in-force' }))?.hash ?? null, secret);
  }

  @Handles(lookups.setRecoverySecret)
  async set({ custodian, secret, vouched, actor }: Input<typeof lookups.setRecoverySecret>) {
    const hash = await hashPassword(secret);
    return this.store.transaction({ actor }, async (tx) => {
      await tx.takeTurn('recovery_secrets');
      const inForceAt = addDays(tx.now, vouched ? 0 : custodianNotice.days);
      const proposal = { id: randomUUID(), custodian, hash, inForceAt, confirmedBy: [] };
      await tx.db.delete(RecoverySecret, { status: 'proposed' });
      await tx.db.insert(RecoverySecret, { ...proposal, status: 'proposed' });
      if (vouched) await this.appoint(proposal, tx);
      else {
        await tx.publish('custodian.proposed', {
          summary:
            `Someone who holds the CA’s secret has proposed a recovery secret for ${custodian}. With both, they can ` +
            `restore any officer’s access from ${this.context.calendar.describe(inForceAt)}. Confirm it or stop it under My tasks.`,
          ...ofTreasury,
          details: { custodian, inForceAt: inForceAt.toISOString() },
        });
      }
      return { inForceAt: inForceAt.toISOString() };
    });
  }

  @Handles(api.answerProposal)
  async answer({ proposalId: id, answer }: Input<typeof api.answerProposal>, caller: Caller) {
    await this.store.transaction({ actor: caller }, async (tx) => {
      await tx.takeTurn('recovery_secrets');
      const proposal = found(await tx.db.findOneBy(RecoverySecret, { id, status: 'proposed' }), 'proposal');
      const { custodian } = proposal;
      const tell = (deed: 'confirmed' | 'stopped') =>
        tx.publish(`custodian.${deed}`, {
          summary: `${caller.name} ${deed} the recovery secret that was proposed for ${custodian}.`,
          ...ofTreasury,
          details: { custodian },
        });

      if (answer === 'stop') {
        await tx.db.delete(RecoverySecret, id);
        await tell('stopped');
      } else if (!proposal.confirmedBy.some((one) => areOnePerson(one, caller))) {
        const confirmedBy = [...proposal.confirmedBy, actor.parse(caller)];
        await tx.db.update(RecoverySecret, id, { confirmedBy });
        await tell('confirmed');
        if (confirmedBy.length >= custodianNotice.confirmations) await this.appoint(proposal, tx);
      }
    });
    return this.readiness();
  }

  /** A replica's clock decides, and not that of whoever runs the command. */
  @Every(60)
  async appointUnopposed(): Promise<void> {
    const due = { status: 'proposed', inForceAt: LessThanOrEqual(this.context.now()) } as const;
    if (!(await this.secrets.existsBy(due))) return;
    await this.store.transaction({}, async (tx) => {
      await tx.takeTurn('recovery_secrets');
      const proposal = await tx.db.findOneBy(RecoverySecret, due);
      if (proposal) await this.appoint(proposal, tx);
    });
  }

  @Handles(lookups.noteRecovery)
  async note({ stage, summary, userId, actor }: Input<typeof lookups.noteRecovery>): Promise<void> {
    await this.store.transaction({ actor }, (tx) =>
      tx.publish(`recovery.${stage}`, { summary, ...ofTreasury, userId }),
    );
  }

  private async appoint({ id, custodian }: Pick<RecoverySecret, 'id' | 'custodian'>, tx: Transaction) {
    await tx.db.delete(RecoverySecret, { status: 'in-force' });
    await tx.db.update(RecoverySecret, id, { status: 'in-force', inForceAt: tx.now });
    await tx.publish('custodian.appointed', {
      summary: `The recovery secret of ${custodian} is in force. With the CA’s secret, it can restore an officer’s access.`,
      ...ofTreasury,
      details: { custodian },
    });
  }
}
