import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input } from '@nross/contracts';
import { Handles, paged, scopeOf, Store, type Caller } from '@nross/platform';
import { found, isOfficer, Refusal } from '@nross/policy';
import { Repository } from 'typeorm';
import { CustodyEntry } from './custody-entry.entity';
import { CustodyService } from './custody.service';
import { Token } from './token.entity';

/** The registry of tokens (B.4.4.2). */
@Injectable()
export class TokensService {
  constructor(
    @InjectRepository(Token) private readonly tokens: Repository<Token>,
    @InjectRepository(CustodyEntry) private readonly history: Repository<CustodyEntry>,
    private readonly custody: CustodyService,
    private readonly store: Store,
  ) {}

  @Handles(api.listTokens)
  list(query: Input<typeof api.listTokens>, caller: Caller) {
    return paged(this.tokens.createQueryBuilder('t'), query, {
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
    const row = await this.tokens.findOneBy({ serial });
    const token = found(
      isOfficer(caller) || row?.participantId === caller.participantId ? row : null,
      'token',
    );
    const history = await this.history.find({
      where: { tokenSerial: serial },
      order: { position: 'ASC' },
    });
    // Before it was last in stock, the token may have been made out to another participant.
    const since = isOfficer(caller) ? 0 : history.findLastIndex(({ status }) => status === 'in-stock') + 1;
    return Object.assign(token, {
      custody: history.slice(since).map(({ at, ...entry }) => ({ ...entry, at: at.toISOString() })),
    });
  }

  @Handles(api.writeOffToken)
  writeOff({ serial, status, note }: Input<typeof api.writeOffToken>, actor: Caller) {
    return this.store.transaction({ actor }, async (tx) => {
      const token = found(await this.custody.lock(serial, tx), 'token');
      if (token.certificateSerial) {
        throw new Refusal('token-unavailable', `Token ${serial} holds a live certificate.`, {
          remedy: 'Have the certificate revoked first.',
        });
      }
      await this.custody.move(token, { status }, `${status}. ${note}`, 'B.4.4.2', tx);
      return Object.assign(token, { status });
    });
  }
}
