import { Injectable } from '@nestjs/common';
import { activities, type Input, ownDomain } from '@nross/contracts';
import { createUserCertificate, fingerprintOf, randomSerial } from '@nross/pki';
import { Context, Handles, Transaction } from '@nross/platform';
import { addDays, endingClauses, found, fullName, Refusal, type Ending } from '@nross/policy';
import { IsNull } from 'typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { CertificatesService } from '../certificates/certificates.service';
import { CrlsService } from '../crls/crls.service';
import { Authority } from '../keys/authority';
import { Root } from '../keys/root';
import { CustodyService } from '../tokens/custody.service';
import { readRequest } from './read-request';

/** Allows for a workstation whose clock is a little behind. */
const backdatingMinutes = 5;

/** Issues and revokes certificates (B.4.4.1). */
@Injectable()
export class IssuanceService {
  constructor(
    private readonly certificates: CertificatesService,
    private readonly crls: CrlsService,
    private readonly custody: CustodyService,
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
    // A request asks twice only if its workflow was lost in the middle of the first time.
    const abandoned = Boolean(live?.requestId) && live?.requestId === tx.cause.requestId;
    if (live && live.serial !== renews && !abandoned)
      throw new Refusal('certificate-exists', `${fullName(holder)} has a live certificate already.`);
    if (await tx.db.existsBy(Certificate, { keyFingerprint })) {
      throw new Refusal('csr-refused', 'This key has been certified before.', { field: 'csr' });
    }
    const issuer = this.authority.current;
    const [notAfter, issuerEnds] = [
      addDays(tx.now, validDays ?? certificateDays),
      new Date(issuer.certificate.validTo),
    ];
    const end = notAfter > issuerEnds ? this.context.calendar.describe(issuerEnds) : undefined;
    // An officer may choose a shorter life. Only the CA's own end can make a renewal useless.
    if (end && live && !abandoned && issuerEnds <= live.notAfter) {
      throw new Refusal(
        'not-eligible',
        `A renewal would gain nothing: the issuing CA ends on ${end}, and no certificate outlives it.`,
        {
          clause: 'B.4.3.4',
          remedy:
            'Have the operator run `nross ca rollover`, and issue it then. The present certificate stays as it is.',
        },
      );
    }
    const notice = end && `It is cut short to ${end}, when the issuing CA ends.`;
    if (live) await this.end(live, abandoned ? 'uncollected' : 'renewed', tx);
    const token = await this.custody.claim(tokenSerial, holder, tx);

    const certificate = await createUserCertificate(issuer, {
      serial: randomSerial(),
      holder: { ...holder, organization: holder.participantName },
      publicKey,
      validity: {
        notBefore: new Date(tx.now.getTime() - backdatingMinutes * 60_000),
        notAfter,
      },
      urls: issuer.urls,
      permittedHost: Root.hostsOf(issuer.chain) && `user.${ownDomain}`,
    });
    const facts = await this.certificates.register(
      certificate,
      { holder, tokenSerial, issuer, keyFingerprint, deed: 'issued to', notice },
      tx,
    );
    await this.custody.personalise(token, holder, facts.serial, tx);
    return {
      ...facts,
      ...(notice && { notice }),
      fingerprint: fingerprintOf(certificate),
      certificate: certificate.toString(),
      chain: issuer.chain,
    };
  }

  @Handles(activities.handOverToken)
  async handOver({ serial, collectedBy }: Input<typeof activities.handOverToken>, tx: Transaction) {
    const certificate = await this.lockLive(serial, tx);
    if (!certificate)
      throw new Refusal('not-eligible', 'The certificate on this token has been revoked.', {
        clause: 'B.4.5.2',
      });
    await this.custody.handOver(certificate.tokenSerial, collectedBy, tx);
  }

  /** A certificate that is revoked already keeps its first date and ground. */
  @Handles(activities.revokeCertificate)
  async revoke({ serial, ground }: Input<typeof activities.revokeCertificate>, tx: Transaction) {
    const certificate = await this.lockLive(serial, tx);
    if (certificate) await this.end(certificate, ground, tx);
    return { gone: !certificate };
  }

  private async lockLive(serial: string, tx: Transaction): Promise<Certificate | null> {
    await lock(found(await tx.db.findOneBy(Certificate, { serial }), 'certificate').userId, tx);
    return tx.db.findOneBy(Certificate, { serial, revokedAt: IsNull() });
  }

  private async end(certificate: Certificate, ground: Ending, tx: Transaction): Promise<void> {
    const { serial, holderName, userId, participantId } = certificate;
    await tx.db.update(Certificate, serial, { revokedAt: tx.now, ground });
    await this.crls.add(certificate.issuer, serial, ground, tx);
    await tx.publish('certificate.revoked', {
      summary: `Certificate ${serial} of ${holderName} was revoked (${ground}).`,
      clause: endingClauses[ground],
      userId,
      participantId,
      details: { serial, ground, before: { status: 'valid' }, after: { status: 'revoked' } },
    });
    await this.custody.release(certificate.tokenSerial, ground, tx);
  }
}

/** A user's or a key's certificates change in turn, so a race gets a plain refusal and not a broken constraint. */
async function lock(owner: string, { db }: Transaction): Promise<void> {
  await db.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [owner]);
}
