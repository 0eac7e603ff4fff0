import { Injectable } from '@nestjs/common';
import { type Input, lookups } from '@nross/contracts';
import { OcspResponder } from '@nross/pki';
import { Context, Handles, Store } from '@nross/platform';
import type { Ending } from '@nross/policy';
import { Authority, type Generation } from '../keys/authority';
import { reasons } from '../crls/reasons';

/** What anyone may know of one certificate. */
@Injectable()
export class OcspService {
  private readonly responder: OcspResponder<Generation>;

  constructor(
    store: Store,
    private readonly context: Context,
    authority: Authority,
  ) {
    // Every OCSP request asks this, so it is SQL.
    const find = store.reader<{ issuer: string; revokedAt: Date | null; ground: Ending | null }>(
      'statuses',
      'SELECT serial AS key, issuer, revoked_at AS "revokedAt", ground FROM certificates WHERE serial = ANY ($1)',
    );
    this.responder = new OcspResponder(authority.generations, async (serial, { id }) => {
      const { issuer, revokedAt, ground } = (await find(serial)) ?? {};
      if (issuer !== id) return { status: 'unknown' };
      return revokedAt && ground
        ? { status: 'revoked', revokedAt, reason: reasons[ground] }
        : { status: 'good' };
    });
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
