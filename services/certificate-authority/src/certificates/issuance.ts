import { Injectable } from '@nestjs/common';
import { activities, type Holder, type Input } from '@nross/contracts';
import {
  createUserCertificate,
  fingerprintOf,
  randomSerial,
  readSigningRequest,
  UnreadableInput,
} from '@nross/pki';
import { Context, Handles, Transaction } from '@nross/platform';
import { addDays, endingClauses, found, fullName, Refusal, type Ending } from '@nross/policy';
import { IsNull } from 'typeorm';
import { Authority } from '../keys/authority';
import { outdateCrl } from '../status/status';
import { claimToken, handOverToken, personaliseToken, releaseToken } from '../tokens/custody';
import { Certificate } from './certificate.entity';

/** Allows for a workstation whose clock is a little behind. */
const backdatingMinutes = 5;

/** Issues and revokes certificates (B.4.4.1). */
@Injectable()
export class Issuance {
  constructor(
    private readonly authority: Authority,
    private readonly context: Context,
  ) {}

  @Handles(activities.issueCertificate)
  async issue(
    { holder, tokenSerial, csr, validDays, renews }: Input<typeof activities.issueCertificate>,
    tx: Transaction,
  ) {
    const { certificateDays } = this.context.policy;
    if (validDays && validDays > certificateDays) {
      throw new Refusal('invalid-input', `A certificate lasts ${certificateDays} days at most.`, {
        field: 'validDays',
        clause: 'B.4.3.4',
      });
    }
    const { publicKey, keyFingerprint } = readRequest(csr);

    await lock(holder.userId, tx);
    await lock(keyFingerprint, tx);
    const live = await tx.db.findOneBy(Certificate, { userId: holder.userId, revokedAt: IsNull() });
    if (live && live.serial !== renews)
      throw new Refusal('certificate-exists', `${fullName(holder)} has a live certificate already.`);
    if (await tx.db.existsBy(Certificate, { keyFingerprint })) {
      throw new Refusal('csr-refused', 'This key has been certified before.', { field: 'csr' });
    }
    if (live) await this.end(live, 'renewed', tx);
    const token = await claimToken(tokenSerial, holder, tx);

    const certificate = await createUserCertificate(this.authority.issuer, {
      serial: randomSerial(),
      holder: { ...holder, organization: holder.participantName },
      publicKey,
      validity: {
        notBefore: new Date(tx.now.getTime() - backdatingMinutes * 60_000),
        notAfter: addDays(tx.now, validDays ?? certificateDays),
      },
      urls: this.authority.urls,
    });
    const { serialNumber: serial } = certificate;
    const [pem, notAfter] = [certificate.toString(), new Date(certificate.validTo)];
    const facts = { serial, tokenSerial, ...namesOf(holder) };
    const { userId, participantId } = holder;

    await tx.db.insert(Certificate, {
      ...facts,
      userId,
      participantId,
      issuer: this.authority.id,
      keyFingerprint,
      pem,
      notBefore: new Date(certificate.validFrom),
      notAfter,
    });
    await tx.publish('certificate.issued', {
      summary: `Certificate ${serial} was issued to ${fullName(holder)}.`,
      clause: 'B.4.5.1',
      userId,
      participantId,
      details: { ...facts, notAfter: notAfter.toISOString() },
    });
    await personaliseToken(token, holder, serial, tx);
    return {
      ...facts,
      notAfter: notAfter.toISOString(),
      fingerprint: fingerprintOf(certificate),
      certificate: pem,
      chain: this.authority.chain,
    };
  }

  @Handles(activities.handOverToken)
  async handOver({ serial, collectedBy }: Input<typeof activities.handOverToken>, tx: Transaction) {
    const certificate = await this.lockLive(serial, tx);
    if (!certificate)
      throw new Refusal('not-eligible', 'The certificate on this token has been revoked.', {
        clause: 'B.4.5.2',
      });
    await handOverToken(certificate.tokenSerial, collectedBy, tx);
  }

  /** A certificate that is revoked already keeps its first date and ground. */
  @Handles(activities.revokeCertificate)
  async revoke({ serial, ground }: Input<typeof activities.revokeCertificate>, tx: Transaction) {
    const certificate = await this.lockLive(serial, tx);
    if (certificate) await this.end(certificate, ground, tx);
  }

  private async lockLive(serial: string, tx: Transaction): Promise<Certificate | null> {
    await lock(found(await tx.db.findOneBy(Certificate, { serial }), 'certificate').userId, tx);
    return tx.db.findOneBy(Certificate, { serial, revokedAt: IsNull() });
  }

  private async end(certificate: Certificate, ground: Ending, tx: Transaction): Promise<void> {
    const { serial, holderName, userId, participantId } = certificate;
    await tx.db.update(Certificate, serial, { revokedAt: tx.now, ground });
    await outdateCrl(certificate.issuer, tx);
    await tx.publish('certificate.revoked', {
      summary: `Certificate ${serial} of ${holderName} was revoked (${ground}).`,
      clause: endingClauses[ground],
      userId,
      participantId,
      details: { serial, ground, before: { status: 'valid' }, after: { status: 'revoked' } },
    });
    await releaseToken(certificate.tokenSerial, ground, tx);
  }
}

/** A user's or a key's certificates change in turn, so a race gets a plain refusal and not a broken constraint. */
async function lock(owner: string, { db }: Transaction): Promise<void> {
  await db.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [owner]);
}

function namesOf(holder: Holder) {
  return { username: holder.username, holderName: fullName(holder), participantName: holder.participantName };
}

function readRequest(csr: string) {
  try {
    return readSigningRequest(csr);
  } catch (error) {
    throw error instanceof UnreadableInput
      ? new Refusal('csr-refused', error.message, { field: 'csr' })
      : error;
  }
}
