import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, api, type Holder, type Input } from '@nross/contracts';
import {
  type Caller,
  Context,
  Handles,
  iso,
  narrow,
  scopeOf,
  Store,
  totalShownBy,
  type Transaction,
} from '@nross/platform';
import { found, fullName, maySee } from '@nross/policy';
import type { X509Certificate } from 'node:crypto';
import { IsNull, Repository } from 'typeorm';
import { Certificate } from './certificate.entity';
import { KnownIssuer } from './known-issuer.entity';

const statusSql = `CASE WHEN c.revoked_at IS NOT NULL THEN 'revoked' WHEN c.not_after <= :now THEN 'expired' ELSE 'valid' END`;

interface Registration {
  holder: Holder;
  tokenSerial: string;
  issuer: KnownIssuer;
  keyFingerprint: string;
  deed: 'issued to' | 'taken over for';
  notice?: string | undefined;
}

/** The registry of certificates (B.4.4.2). */
@Injectable()
export class CertificatesService {
  constructor(
    @InjectRepository(Certificate) private readonly certificates: Repository<Certificate>,
    @InjectRepository(KnownIssuer) private readonly issuers: Repository<KnownIssuer>,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.listCertificates)
  async list(query: Input<typeof api.listCertificates>, caller: Caller) {
    const rows = this.certificates.createQueryBuilder('c').setParameters({ now: this.context.now() });
    const participantId = scopeOf(caller, query.participantId);
    narrow(rows, query, {
      sorts: {
        notBefore: ['c.notBefore'],
        notAfter: ['c.notAfter'],
        username: ['c.username'],
        participant: ['c.participantName'],
      },
      key: 'c.serial',
      searched: { folded: 'c.search' },
      filters: {
        'c.participantId': participantId,
        'c.userId': query.userId,
        [statusSql]: query.status,
      },
    });
    const items = await rows.getMany();
    // Counting 100,000 rows takes longer than reading a page, so the kept counts are summed in SQL.
    const total =
      totalShownBy(items, query) ??
      (await ((query.search ?? query.userId ?? query.status)
        ? rows.clone().getCount()
        : this.store.figure(
            'SELECT sum(count) FROM certificate_counts WHERE $1::uuid IS NULL OR participant_id = $1',
            [participantId],
          )));
    return { items: items.map((certificate) => this.view(certificate)), total };
  }

  @Handles(api.getCertificate)
  async get({ serial }: Input<typeof api.getCertificate>, caller: Caller) {
    const row = await this.certificates.findOneBy({ serial });
    const certificate = found(row && maySee(caller, row.participantId) ? row : null, 'certificate');
    const { chain } = await this.issuers.findOneByOrFail({ id: certificate.issuer });
    return { ...this.view(certificate), chain };
  }

  @Handles(activities.findIssued)
  async findIssued(issuedFor: Input<typeof activities.findIssued>) {
    return (await this.certificates.findOneBy({ ...issuedFor, revokedAt: IsNull() }))?.serial ?? null;
  }

  async register(
    certificate: X509Certificate,
    { holder, tokenSerial, issuer, keyFingerprint, deed, notice }: Registration,
    tx: Transaction,
  ) {
    const { userId, username, participantId, participantName } = holder;
    const [notBefore, notAfter] = [new Date(certificate.validFrom), new Date(certificate.validTo)];
    const facts = {
      serial: certificate.serialNumber,
      tokenSerial,
      username,
      holderName: fullName(holder),
      participantName,
    };
    await tx.db
      .createQueryBuilder()
      .insert()
      .into(KnownIssuer)
      .values({ id: issuer.id, chain: issuer.chain })
      .orIgnore()
      .execute();
    await tx.db.insert(Certificate, {
      ...facts,
      userId,
      participantId,
      issuer: issuer.id,
      keyFingerprint,
      pem: certificate.toString(),
      requestId: tx.cause.requestId,
      notBefore,
      notAfter,
    });

    await tx.db.query(
      `INSERT INTO certificate_counts AS c VALUES ($1, 1) ON CONFLICT (participant_id) DO UPDATE SET count = c.count + 1`,
      [participantId],
    );
    const details = { ...facts, notAfter: notAfter.toISOString() };
    await tx.publish('certificate.issued', {
      summary: `Certificate ${facts.serial} was ${deed} ${facts.holderName}.${notice ? ` ${notice}` : ''}`,
      clause: 'B.4.5.1',
      userId,
      participantId,
      details,
    });
    return details;
  }

  view({ notBefore, notAfter, revokedAt, ...rest }: Certificate) {
    const unrevoked = notAfter <= this.context.now() ? 'expired' : 'valid';
    const times = {
      notBefore: notBefore.toISOString(),
      notAfter: notAfter.toISOString(),
      revokedAt: iso(revokedAt),
    };
    return { ...rest, ...times, status: revokedAt ? 'revoked' : unrevoked } as const;
  }
}
