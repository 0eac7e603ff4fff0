import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type Input, lookups } from '@nross/contracts';
import { createCrl, encodeCrlEntry } from '@nross/pki';
import { Context, Every, Handles, Reports, Store, type Transaction } from '@nross/platform';
import { addDays, type Ending } from '@nross/policy';
import { Repository } from 'typeorm';
import { Authority, type Generation } from '../keys/authority';
import { Crl } from './crl.entity';
import { reasons } from './reasons';

/** A CRL is signed again at half its lifetime, so none is ever served close to lapsing. */
const crlDays = 1;

const lockSql = `
  INSERT INTO crls (issuer) VALUES ($1) ON CONFLICT (issuer) DO UPDATE SET number = crls.number
  RETURNING number, CASE WHEN this_update > $2 THEN der END AS der`;

/** Serving and signing a CRL are benchmarked with many revocations, so they are SQL. */
@Injectable()
export class CrlsService {
  constructor(
    @InjectRepository(Crl) private readonly crls: Repository<Crl>,
    private readonly store: Store,
    private readonly context: Context,
    private readonly authority: Authority,
  ) {}

  @Handles(lookups.getCrl)
  async get({ number }: Input<typeof lookups.getCrl>) {
    return { base64: (await this.current(this.authority.numbered(number))).toString('base64') };
  }

  /** Clears the issuer's CRL, so that its next reader gets one with this certificate in it. */
  async add(issuer: string, serial: string, ground: Ending, { db, now }: Transaction) {
    await db.query('INSERT INTO crls (issuer) VALUES ($1) ON CONFLICT (issuer) DO UPDATE SET der = NULL', [
      issuer,
    ]);
    const entry = encodeCrlEntry({ serial, revokedAt: now, reason: reasons[ground] });
    await db.query('INSERT INTO crl_entries VALUES ($1, $2)', [issuer, entry]);
  }

  /** Without readers too, so that a CRL's age tells whether the CA can sign. */
  @Every(600)
  async republish(): Promise<void> {
    for (const issuer of this.authority.generations) await this.current(issuer);
  }

  @Reports('nross_crl_age_seconds')
  async ages() {
    const crls = await this.crls.find();
    return this.authority.generations.flatMap(({ id, number }) => {
      const signedAt = crls.find(({ issuer }) => issuer === id)?.thisUpdate;
      return signedAt
        ? [{ issuer: number, value: (this.context.now().getTime() - signedAt.getTime()) / 1000 }]
        : [];
    });
  }

  private async current(issuer: Generation): Promise<Buffer> {
    const fresh = [issuer.id, addDays(this.context.now(), -crlDays / 2)];
    const [stored] = await this.crls.query<{ der: Buffer | null }[]>(
      'SELECT der FROM crls WHERE issuer = $1 AND this_update > $2',
      fresh,
    );
    if (stored?.der) return stored.der;

    return this.store.transaction({}, async ({ db }) => {
      // The row's lock keeps a revocation from slipping between the list and its storing.
      const [last] = await db.query<[{ number: string; der: Buffer | null }]>(lockSql, fresh);
      if (last.der) return last.der;
      const [{ entries }] = await db.query<[{ entries: Buffer }]>(
        `SELECT coalesce(string_agg(der, ''), '') AS entries FROM crl_entries WHERE issuer = $1`,
        [issuer.id],
      );
      const now = this.context.now();
      // By the clock, so that numbers keep rising after a backup is restored.
      const number = Math.max(Number(last.number) + 1, Math.floor(now.getTime() / 1000));
      const der = await createCrl(issuer, {
        number,
        thisUpdate: now,
        nextUpdate: addDays(now, crlDays),
        entries,
      });
      await db.query('UPDATE crls SET number = $2, der = $3, this_update = $4 WHERE issuer = $1', [
        issuer.id,
        number,
        der,
        now,
      ]);
      return der;
    });
  }
}
