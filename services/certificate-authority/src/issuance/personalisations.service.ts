import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input } from '@nross/contracts';
import { type Caller, Handles, Store } from '@nross/platform';
import { found } from '@nross/policy';
import { Repository } from 'typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { CertificatesService } from '../certificates/certificates.service';
import { CustodyService } from '../tokens/custody.service';
import { Token } from '../tokens/token.entity';
import { Personalisation } from './personalisation.entity';
import { readRequest } from './read-request';

/**
 * B.4.5.1.2.2. Between an issue and its sealed passwords, an answer may be lost or a token pulled. That is kept here, so
 * that any officer at any desk learns of it. A client that begins none is held to none.
 */
@Injectable()
export class PersonalisationsService {
  constructor(
    @InjectRepository(Personalisation) private readonly begun: Repository<Personalisation>,
    @InjectRepository(Certificate) private readonly certificates: Repository<Certificate>,
    private readonly registry: CertificatesService,
    private readonly custody: CustodyService,
    private readonly store: Store,
  ) {}

  @Handles(api.beginPersonalisation)
  async begin({ csr }: Input<typeof api.beginPersonalisation>) {
    const { keyFingerprint } = readRequest(csr);
    await this.begun.createQueryBuilder().insert().values({ keyFingerprint }).orIgnore().execute();
    return {};
  }

  @Handles(api.listPersonalisations)
  async list() {
    const unfinished = await this.certificates
      .createQueryBuilder('c')
      .innerJoin(Personalisation, 'p', 'p.keyFingerprint = c.keyFingerprint')
      .innerJoin(
        Token,
        't',
        `t.serial = c.tokenSerial AND t.certificateSerial = c.serial AND t.status = 'personalised'`,
      )
      .orderBy('c.notBefore')
      .getMany();
    return { items: unfinished.map((certificate) => this.registry.view(certificate)) };
  }

  @Handles(api.finishPersonalisation)
  async finish({ serial }: Input<typeof api.finishPersonalisation>, actor: Caller) {
    const { keyFingerprint, tokenSerial } = found(
      await this.certificates.findOneBy({ serial }),
      'certificate',
    );
    await this.store.transaction({ actor }, async (tx) => {
      const token = await this.custody.lock(tokenSerial, tx);
      const { affected } = await tx.db.delete(Personalisation, { keyFingerprint });
      if (!affected || token?.certificateSerial !== serial) return;
      const note = 'its certificate is on it, and both passwords are written down.';
      await this.custody.move(token, { status: token.status }, note, 'B.4.5.1.2.2', tx);
    });
    return {};
  }
}
