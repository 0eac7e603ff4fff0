import { Injectable } from '@nestjs/common';
import { activities, api, type Input } from '@nross/contracts';
import { Handles, paged, scopeOf, Store, Transaction, type Caller } from '@nross/platform';
import { enforce, found, isOfficer, Refusal } from '@nross/policy';
import { lockToken, moveToken } from './custody';
import { CustodyEntry, Token } from './token.entity';

/** B.4.4.2 */
@Injectable()
export class TokenRegistry {
  constructor(private readonly store: Store) {}

  @Handles(api.listTokens)
  list(query: Input<typeof api.listTokens>, caller: Caller) {
    return paged(this.store.db.createQueryBuilder(Token, 't'), query, {
      sorts: {
        serial: [],
        status: ['t.status'],
        holder: ['t.holderName'],
        participant: ['t.participantName'],
      },
      key: 't.serial',
      searched: ['t.serial', 't.model', 't.holderName', 't.participantName'],
      filters: {
        't.participantId': scopeOf(caller, query.participantId),
        't.holderId': query.holderId,
        't.status': query.status,
      },
    });
  }

  @Handles(api.getToken)
  async get({ serial }: Input<typeof api.getToken>, caller: Caller) {
    const row = await this.store.db.findOneBy(Token, { serial });
    const token = found(
      isOfficer(caller) || row?.participantId === caller.participantId ? row : null,
      'token',
    );
    const history = await this.store.db.find(CustodyEntry, {
      where: { tokenSerial: serial },
      order: { position: 'ASC' },
    });
    // Before it was last in stock, the token may have been made out to another participant.
    const since = isOfficer(caller) ? 0 : history.findLastIndex(({ status }) => status === 'in-stock') + 1;
    return Object.assign(token, {
      custody: history.slice(since).map(({ at, ...entry }) => ({ ...entry, at: at.toISOString() })),
    });
  }

  @Handles(api.stockTokens)
  async stock(delivery: Input<typeof api.stockTokens>, actor: Caller) {
    await this.store.transaction({ actor }, (tx) => this.add(delivery, tx));
    return { added: delivery.serials.length };
  }

  @Handles(activities.addTokens)
  async add({ model, serials }: Input<typeof api.stockTokens>, tx: Transaction) {
    const added = await tx.db.query<{ serial: string }[]>(
      `INSERT INTO tokens (serial, model, status) SELECT unnest($1::text[]), $2, 'in-stock' ON CONFLICT DO NOTHING RETURNING serial`,
      [serials, model],
    );
    const isNew = new Set(added.map(({ serial }) => serial));
    enforce(
      ...serials.map((serial, index) =>
        isNew.has(serial)
          ? undefined
          : new Refusal('already-exists', `Token ${serial} is in the registry already.`, {
              field: `serials.${index}`,
              clause: 'B.4.4.2',
            }),
      ),
    );
    for (const serial of serials) {
      const token = { serial, status: null, participantId: null, holderId: null };
      await moveToken(token, { status: 'in-stock' }, 'taken into stock.', 'B.4.4.2', tx);
    }
  }

  @Handles(api.writeOffToken)
  writeOff({ serial, status, note }: Input<typeof api.writeOffToken>, actor: Caller) {
    return this.store.transaction({ actor }, async (tx) => {
      const token = found(await lockToken(serial, tx), 'token');
      if (token.certificateSerial) {
        throw new Refusal('token-unavailable', `Token ${serial} holds a live certificate.`, {
          remedy: 'Have the certificate revoked first.',
        });
      }
      await moveToken(token, { status }, `${status}. ${note}`, 'B.4.4.2', tx);
      return Object.assign(token, { status });
    });
  }
}
