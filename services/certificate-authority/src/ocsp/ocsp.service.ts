import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type Input, lookups } from '@nross/contracts';
import { isIssuedBy, OcspResponder } from '@nross/pki';
import { Context, Handles, Store } from '@nross/platform';
import type { Ending } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { LessThan, Repository } from 'typeorm';
import { Authority, type Generation } from '../keys/authority';
import { reasons } from '../crls/reasons';
import { GatewayCertificate } from './gateway-certificate.entity';

const serverAuthentication = '1.3.6.1.5.5.7.3.1';

/** What anyone may know of one certificate. */
@Injectable()
export class OcspService {
  private readonly responder: OcspResponder<Generation>;

  constructor(
    @InjectRepository(GatewayCertificate) private readonly gateways: Repository<GatewayCertificate>,
    store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {
    // Every OCSP request asks this, so it is SQL.
    const find = store.reader<{ issuer: string; revokedAt: Date | null; ground: Ending | null }>(
      'statuses',
      'SELECT serial AS key, issuer, revoked_at AS "revokedAt", ground FROM certificates WHERE serial = ANY ($1)',
    );
    this.responder = new OcspResponder(authority.generations, async (serial, { id }) => {
      const { issuer, revokedAt, ground } = (await find(serial)) ?? {};
      if (issuer !== id)
        return { status: (await gateways.existsBy({ serial, issuer: id })) ? 'good' : 'unknown' };
      return revokedAt && ground
        ? { status: 'revoked', revokedAt, reason: reasons[ground] }
        : { status: 'good' };
    });
  }

  /** Firefox refuses a server whose certificate the responder does not know. Another CA's is passed over. */
  @Handles(lookups.registerGatewayCertificate)
  async register({ pem }: Input<typeof lookups.registerGatewayCertificate>) {
    const own = new X509Certificate(pem);
    const issuer = this.authority.generations.find(({ certificate }) => isIssuedBy(own, certificate));
    if (!issuer || !(own.keyUsage as string[] | undefined)?.includes(serverAuthentication)) return {};
    const row = { serial: own.serialNumber, issuer: issuer.id, notAfter: new Date(own.validTo) };
    await this.gateways.createQueryBuilder().insert().values(row).orIgnore().execute();
    await this.gateways.delete({ notAfter: LessThan(this.context.now()) });
    return {};
  }

  @Handles(lookups.answerOcsp)
  async answer({ base64 }: Input<typeof lookups.answerOcsp>) {
    const answer = await this.responder.answer(Buffer.from(base64, 'base64'), this.context.now());
    return {
      base64: answer.der.toString('base64'),
      thisUpdate: answer.thisUpdate.toISOString(),
      nextUpdate: answer.nextUpdate.toISOString(),
    };
  }
}
