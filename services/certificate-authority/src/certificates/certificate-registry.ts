import { Injectable } from '@nestjs/common';
import { activities, api, type Input } from '@nross/contracts';
import { type Caller, Context, Handles, iso, narrow, scopeOf, Store, totalShownBy } from '@nross/platform';
import { found, maySee } from '@nross/policy';
import { IsNull } from 'typeorm';
import { Certificate } from './certificate.entity';

const statusSql = `CASE WHEN c.revoked_at IS NOT NULL THEN 'revoked' WHEN c.not_after <= :now THEN 'expired' ELSE 'valid' END`;

/** B.4.4.2 */
@Injectable()
export class CertificateRegistry {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.listCertificates)
  async list(query: Input<typeof api.listCertificates>, caller: Caller) {
    const rows = this.store.db
      .createQueryBuilder(Certificate, 'c')
      .setParameters({ now: this.context.now() });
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
    const row = await this.store.db.findOneBy(Certificate, { serial });
    const certificate = found(row && maySee(caller, row.participantId) ? row : null, 'certificate');
    const [{ chain }] = await this.store.db.query<[{ chain: string[] }]>(
      'SELECT chain FROM issuers WHERE id = $1',
      [certificate.issuer],
    );
    return { ...this.view(certificate), chain };
  }

  @Handles(activities.findIssued)
  async findIssued(issuedFor: Input<typeof activities.findIssued>) {
    return (
      (await this.store.db.findOneBy(Certificate, { ...issuedFor, revokedAt: IsNull() }))?.serial ?? null
    );
  }

  private view({ notBefore, notAfter, revokedAt, ...rest }: Certificate) {
    const unrevoked = notAfter <= this.context.now() ? 'expired' : 'valid';
    const times = {
      notBefore: notBefore.toISOString(),
      notAfter: notAfter.toISOString(),
      revokedAt: iso(revokedAt),
    };
    return { ...rest, ...times, status: revokedAt ? 'revoked' : unrevoked } as const;
  }
}
