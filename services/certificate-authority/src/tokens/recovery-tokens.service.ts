import { Injectable } from '@nestjs/common';
import { lookups, type Input } from '@nross/contracts';
import { Handles, Store } from '@nross/platform';
import { Not } from 'typeorm';
import { CustodyService } from './custody.service';
import { StockService } from './stock.service';
import { Token } from './token.entity';

/** What a System Administrator would do to the registry before an issue, for when none can log in. */
@Injectable()
export class RecoveryTokensService {
  constructor(
    private readonly stock: StockService,
    private readonly custody: CustodyService,
    private readonly store: Store,
  ) {}

  /** It comes before anything is revoked, so that naming a wrong token costs the officer nothing. */
  @Handles(lookups.readyToken)
  ready({ holder, tokenSerial, actor }: Input<typeof lookups.readyToken>) {
    return this.store.transaction({ actor }, async (tx) => {
      if (!(await tx.db.existsBy(Token, { serial: tokenSerial })))
        await this.stock.add({ model: 'Recovered officer’s token', serials: [tokenSerial] }, tx);

      const holderId = holder.userId;
      for (const spare of await tx.db.findBy(Token, { holderId, status: 'spare', serial: Not(tokenSerial) }))
        await this.custody.move(
          spare,
          { status: 'lost' },
          'lost, and replaced in a recovery.',
          'B.4.6.2.1',
          tx,
        );

      const live = (await tx.db.findBy(Token, { holderId })).find((token) => token.certificateSerial);
      if (live?.serial !== tokenSerial) await this.custody.claim(tokenSerial, holder, tx);
      return live?.certificateSerial ? { serial: live.certificateSerial, tokenSerial: live.serial } : null;
    });
  }
}
