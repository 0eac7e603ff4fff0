import { Injectable } from '@nestjs/common';
import { lookups, type Input } from '@nross/contracts';
import { answerOcsp, createCrl, type CertificateStatus, type CrlReason } from '@nross/pki';
import { Context, Handles, Store, type Transaction } from '@nross/platform';
import { addDays, found, type Ending } from '@nross/policy';
import { Certificate } from '../certificates/certificate.entity';
import { Authority, type Generation } from '../keys/authority';

/** A CRL is signed again at half its lifetime, so none is ever served close to lapsing. */
const crlDays = 1;
const ocspMinutes = 10;

/** Never `certificateHold`: a certificate is issued or revoked, but not suspended (B.4.5.3). */
const reasons: Record<Ending, CrlReason> = {
  resigned: 'affiliationChanged',
  transferred: 'affiliationChanged',
  compromised: 'keyCompromise',
  shared: 'keyCompromise',
  lost: 'keyCompromise',
  terminated: 'privilegeWithdrawn',
  expired: 'cessationOfOperation',
  damaged: 'cessationOfOperation',
  uncollected: 'cessationOfOperation',
  'both-locked': 'superseded',
  renewed: 'superseded',
};

interface CrlRow {
  number: number;
  der: Buffer | null;
  this_update: Date | null;
}

export async function outdateCrl(issuer: string, { db }: Transaction): Promise<void> {
  await db.query('INSERT INTO crls (issuer) VALUES ($1) ON CONFLICT (issuer) DO UPDATE SET der = NULL', [
    issuer,
  ]);
}

/** What anyone may know of the CA and its certificates. */
@Injectable()
export class Status {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {}

  @Handles(lookups.getAuthorityCertificate)
  certificate({ number }: Input<typeof lookups.getAuthorityCertificate>) {
    return { base64: this.generation(number).certificate.raw.toString('base64') };
  }

  @Handles(lookups.getCrl)
  crl(input: Input<typeof lookups.getCrl>) {
    const issuer = this.generation(input.number);
    const { id } = issuer;
    return this.store.transaction({}, async ({ db, now }) => {
      // The row's lock keeps a revocation from slipping between the list and its storing.
      const [last] = await db.query<[CrlRow]>(
        'INSERT INTO crls (issuer) VALUES ($1) ON CONFLICT (issuer) DO UPDATE SET number = crls.number RETURNING *',
        [id],
      );
      if (last.der && last.this_update && last.this_update > addDays(now, -crlDays / 2))
        return { base64: last.der.toString('base64') };

      const revoked = await db.query<{ serial: string; revoked_at: Date; ground: Ending }[]>(
        'SELECT serial, revoked_at, ground FROM certificates WHERE issuer = $1 AND revoked_at IS NOT NULL',
        [id],
      );
      const number = last.number + 1;
      const entries = revoked.map(({ serial, revoked_at: revokedAt, ground }) => ({
        serial,
        revokedAt,
        reason: reasons[ground],
      }));
      const der = await createCrl(issuer, {
        number,
        thisUpdate: now,
        nextUpdate: addDays(now, crlDays),
        entries,
      });
      await db.query('UPDATE crls SET number = $2, der = $3, this_update = $4 WHERE issuer = $1', [
        id,
        number,
        der,
        now,
      ]);
      return { base64: der.toString('base64') };
    });
  }

  @Handles(lookups.answerOcsp)
  async ocsp({ base64 }: Input<typeof lookups.answerOcsp>) {
    const thisUpdate = this.context.now();
    const nextUpdate = new Date(thisUpdate.getTime() + ocspMinutes * 60_000);
    const answer = await answerOcsp(this.authority.generations, Buffer.from(base64, 'base64'), {
      statusOf: (serial, issuer) => this.statusOf(serial, issuer.id),
      thisUpdate,
      nextUpdate,
    });
    return {
      base64: answer.toString('base64'),
      thisUpdate: thisUpdate.toISOString(),
      nextUpdate: nextUpdate.toISOString(),
    };
  }

  private generation(number = this.authority.current.number): Generation {
    return found(
      this.authority.generations.find((one) => one.number === number),
      'issuing CA',
    );
  }

  private async statusOf(serial: string, issuer: string): Promise<CertificateStatus> {
    const certificate = await this.store.db.findOneBy(Certificate, { serial, issuer });
    if (!certificate) return { status: 'unknown' };
    const { revokedAt, ground } = certificate;
    return revokedAt && ground
      ? { status: 'revoked', revokedAt, reason: reasons[ground] }
      : { status: 'good' };
  }
}
