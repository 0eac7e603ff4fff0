import { Injectable } from '@nestjs/common';
import { activities, lookups, type Input } from '@nross/contracts';
import { Handles, Store, Transaction } from '@nross/platform';
import { found, fullName } from '@nross/policy';
import { ArrayContains, In, IsNull, type FindOptionsWhere } from 'typeorm';
import { about, User } from '../users/user.entity';
import { Admission } from './admission.entity';

const unblocked = { blockedAt: null, blockedBy: [] };

/** Which certificate lets whom in, from its issue to its revocation. */
@Injectable()
export class AdmissionsService {
  constructor(private readonly store: Store) {}

  @Handles(activities.noteLiveCertificate)
  async noteLive({ userId }: Input<typeof activities.noteLiveCertificate>, { db }: Transaction) {
    return { live: await db.existsBy(Admission, { userId, revokedAt: IsNull() }) };
  }

  /** The certificate takes the place of the user's last one, but admits nobody until it is handed over. */
  @Handles(activities.recordCertificate)
  async record({ userId, issued }: Input<typeof activities.recordCertificate>, tx: Transaction) {
    await this.lockUsers([userId], tx);
    // A report is about the token, so its block passes to a certificate that was being put on that token just then.
    const [{ blockedAt, blockedBy } = unblocked] = await this.lockLive({ userId }, tx);
    await tx.db.update(Admission, { userId, revokedAt: IsNull() }, { revokedAt: tx.now });
    const issuedBy = tx.cause.actor?.id ?? null;
    await tx.db.insert(Admission, {
      ...issued,
      notAfter: new Date(issued.notAfter),
      userId,
      issuedBy,
      blockedAt,
      blockedBy,
    });
    await tx.db.update(User, userId, { certificateSerial: issued.serial });
  }

  @Handles(activities.admitCertificate)
  async admit({ serial }: Input<typeof activities.admitCertificate>, tx: Transaction) {
    const { user } = found((await this.lockLive({ serial }, tx))[0], 'live certificate');
    await tx.db.update(Admission, serial, { handedOverAt: tx.now });
    const summary = `The e-token of ${fullName(user)} may now log in.`;
    await tx.publish('access.admitted', {
      summary,
      clause: 'B.4.6.1.2',
      ...about(user),
      details: { serial },
    });
  }

  async noteUse(serial: string, { db }: Transaction): Promise<void> {
    await db.update(Admission, serial, { used: true });
  }

  @Handles(activities.withdrawAdmission)
  async withdraw({ serial }: Input<typeof activities.withdrawAdmission>, tx: Transaction) {
    for (const { user } of await this.lockLive({ serial }, tx)) {
      await tx.db.update(Admission, serial, { revokedAt: tx.now });
      const summary = `The e-token of ${fullName(user)} no longer logs in.`;
      await tx.publish('access.withdrawn', {
        summary,
        clause: 'B.4.5.2.5',
        ...about(user),
        details: { serial },
      });
    }
  }

  @Handles(lookups.blockCertificates)
  block({ userIds, serials, leaving, requestId, actor }: Input<typeof lookups.blockCertificates>) {
    return this.store.transaction({ actor, requestId }, async (tx) => {
      await this.lockUsers(userIds, tx);
      const live = await this.lockLive(
        userIds.length > 0 ? { userId: In(userIds) } : { serial: In(serials) },
        tx,
      );
      for (const { user, serial, blockedAt, blockedBy } of live) {
        if (blockedBy.includes(requestId)) continue;
        await tx.db.update(Admission, serial, {
          blockedAt: blockedAt ?? tx.now,
          blockedBy: [...blockedBy, requestId],
        });
        const [why, clause] = leaving
          ? ['who is leaving', 'B.4.5.2.3.1']
          : ['whose e-token is reported lost or compromised', 'B.4.3.5'];
        const summary = `Access is blocked for ${fullName(user)}, ${why}.`;
        await tx.publish('access.blocked', { summary, clause, ...about(user), details: { serial } });
      }
      return { blocked: live.map(({ user, tokenSerial }) => ({ userId: user.id, tokenSerial })) };
    });
  }

  @Handles(lookups.unblockUser)
  async unblock({ userId, except, requestId, actor }: Input<typeof lookups.unblockUser>) {
    await this.store.transaction({ actor, requestId }, async (tx) => {
      await this.lockUsers([userId], tx);
      await this.lift({ userId }, (id) => except.includes(id), tx);
    });
  }

  @Handles(activities.liftBlocks)
  async liftBlocks({ requestId }: Input<typeof activities.liftBlocks>, tx: Transaction) {
    await this.lift({ blockedBy: ArrayContains([requestId]) }, (id) => id !== requestId, tx);
  }

  private async lift(
    where: FindOptionsWhere<Admission>,
    stays: (requestId: string) => boolean,
    tx: Transaction,
  ) {
    for (const { user, serial, blockedAt, blockedBy } of await this.lockLive(where, tx)) {
      const others = blockedBy.filter(stays);
      await tx.db.update(Admission, serial, {
        blockedBy: others,
        blockedAt: others.length > 0 ? blockedAt : null,
      });
      if (!blockedAt || others.length > 0) continue;
      const summary = `The block on ${fullName(user)} is lifted: the report was a false alarm.`;
      await tx.publish('access.unblocked', {
        summary,
        clause: 'B.4.3.5',
        ...about(user),
        details: { serial },
      });
    }
  }

  /** A block and a new certificate take turns, or the block would miss the row that is being added. */
  private async lockUsers(ids: string[], { db }: Transaction): Promise<void> {
    await db.find(User, {
      where: { id: In(ids) },
      order: { id: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });
  }

  private async lockLive(where: FindOptionsWhere<Admission>, { db }: Transaction) {
    const admissions = await db.find(Admission, {
      where: { ...where, revokedAt: IsNull() },
      order: { serial: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });
    const locked = [];
    for (const { serial, tokenSerial, userId, blockedAt, blockedBy } of admissions) {
      locked.push({
        serial,
        tokenSerial,
        blockedAt,
        blockedBy,
        user: await db.findOneByOrFail(User, { id: userId }),
      });
    }
    return locked;
  }
}
