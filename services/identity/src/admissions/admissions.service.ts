import { Injectable } from '@nestjs/common';
import { activities, lookups, type Input } from '@nross/contracts';
import { Handles, Store, Transaction } from '@nross/platform';
import { found, fullName } from '@nross/policy';
import { ArrayContains, In, IsNull, type FindOptionsWhere } from 'typeorm';
import { about, User } from '../users/user.entity';
import { Admission } from './admission.entity';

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
    await tx.db.update(Admission, { userId, revokedAt: IsNull() }, { revokedAt: tx.now });
    const issuedBy = tx.cause.actor?.id ?? null;
    await tx.db.insert(Admission, { ...issued, notAfter: new Date(issued.notAfter), userId, issuedBy });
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
  async block({ serials, requestId, actor }: Input<typeof lookups.blockCertificates>) {
    await this.store.transaction({ actor, requestId }, async (tx) => {
      for (const { user, serial, blockedAt, blockedBy } of await this.lockLive({ serial: In(serials) }, tx)) {
        if (blockedBy.includes(requestId)) continue;
        await tx.db.update(Admission, serial, {
          blockedAt: blockedAt ?? tx.now,
          blockedBy: [...blockedBy, requestId],
        });
        const summary = `Access is blocked for ${fullName(user)}, whose e-token is reported lost or compromised.`;
        await tx.publish('access.blocked', {
          summary,
          clause: 'B.4.3.5',
          ...about(user),
          details: { serial },
        });
      }
    });
  }

  @Handles(activities.liftBlocks)
  async liftBlocks({ requestId }: Input<typeof activities.liftBlocks>, tx: Transaction) {
    for (const { user, serial, blockedAt, blockedBy } of await this.lockLive(
      { blockedBy: ArrayContains([requestId]) },
      tx,
    )) {
      const others = blockedBy.filter((id) => id !== requestId);
      await tx.db.update(Admission, serial, {
        blockedBy: others,
        blockedAt: others.length > 0 ? blockedAt : null,
      });
      if (others.length > 0) continue;
      const summary = `The block on ${fullName(user)} is lifted: the report was a false alarm.`;
      await tx.publish('access.unblocked', {
        summary,
        clause: 'B.4.3.5',
        ...about(user),
        details: { serial },
      });
    }
  }

  private async lockLive(where: FindOptionsWhere<Admission>, { db }: Transaction) {
    const admissions = await db.find(Admission, {
      where: { ...where, revokedAt: IsNull() },
      order: { serial: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });
    const locked = [];
    for (const { serial, userId, blockedAt, blockedBy } of admissions) {
      locked.push({ serial, blockedAt, blockedBy, user: await db.findOneByOrFail(User, { id: userId }) });
    }
    return locked;
  }
}
