import { Injectable } from '@nestjs/common';
import { api, type Api, type ExportedList, type Input, type Output, type Principal } from '@nross/contracts';
import { Context, Peers, Store } from '@nross/platform';
import { fullName, nameOfZone, roleTitles, steps } from '@nross/policy';
import { writeSheet, type SheetValue } from '@nross/sheets';
import { DateTime } from 'luxon';

type Page = Api[
  'listParticipants' | 'listUsers' | 'listProfiles' | 'listTokens' | 'listCertificates' | 'listRenewals'];
type ItemOf<T extends Page> = Output<T>['items'][number];
type Table = Record<string, SheetValue[]>;

/** One column of values for each heading. */
function tableOf<T>(rows: T[], columns: Record<string, (row: T) => SheetValue | undefined>): Table {
  return Object.fromEntries(
    Object.entries(columns).map(([heading, cell]) => [heading, rows.map((row) => cell(row) ?? null)]),
  );
}

/** Makes spreadsheets of the lists. It asks their owners in the caller's name, so a file holds only what they may see. */
@Injectable()
export class ExportsService {
  constructor(
    private readonly peers: Peers,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  async of({ list, format, ...query }: Input<typeof api.exportList>, actor: Principal) {
    const table = await this.table(list, query, actor);
    const [first = []] = Object.values(table);
    const rows = first.map((_, index) => Object.values(table).map((column) => column[index] ?? null));
    await this.store.transaction({ actor }, (tx) =>
      tx.publish('list.exported', {
        summary: `${actor.name} exported ${rows.length} rows of ${list}.`,
        participantId: actor.participantId,
        details: { list, format, query },
      }),
    );
    const today = this.context.calendar.dateOf(this.context.now());
    return writeSheet(`${list}-${today}`, format, Object.keys(table), rows);
  }

  private async table(list: ExportedList, query: object, caller: Principal): Promise<Table> {
    const all = <T extends Page>(endpoint: T) => this.all(endpoint, query, caller);
    const { timeZone } = this.context.policy.week;
    const zone = `(${nameOfZone(timeZone)})`;
    const local = (iso: string | null | undefined) =>
      iso
        ? DateTime.fromISO(iso, { zone: timeZone }).setZone('utc', { keepLocalTime: true }).toJSDate()
        : null;

    switch (list) {
      case 'participants':
        return tableOf(await all(api.listParticipants), {
          Name: (row) => row.name,
          'Short Name': (row) => row.shortName,
          'Investor Type': (row) => row.investorType,
          Status: (row) => row.status,
          Representatives: (row) => row.representatives.map(({ name }) => name).join('; '),
          Workstations: (row) => row.workstations.join(' '),
          [`Since ${zone}`]: (row) => local(row.createdAt),
        });
      case 'users':
        return tableOf(await all(api.listUsers), {
          Participant: (row) => row.participantName,
          Username: (row) => row.username,
          'Given Name': (row) => row.givenName,
          'Middle Name': (row) => row.middleName,
          'Family Name': (row) => row.familyName,
          Email: (row) => row.email,
          Role: (row) => row.roles.map((role) => roleTitles[role]).join('; '),
          Status: (row) => row.status,
          Password: (row) => row.password.state,
          Certificate: (row) => row.certificate?.state,
          [`Expires ${zone}`]: (row) => local(row.certificate?.notAfter),
          'Token Serial': (row) => row.certificate?.tokenSerial,
        });
      case 'functions': {
        const { participantId } = query as { participantId?: unknown };
        const profiles = new Map(
          (await this.all(api.listProfiles, { participantId }, caller)).map(({ userId, functions }) => [
            userId,
            functions,
          ]),
        );
        const grants = (await all(api.listUsers)).flatMap((user) =>
          (profiles.get(user.id) ?? []).map((code) => ({ user, code })),
        );
        return tableOf(grants, {
          Participant: ({ user }) => user.participantName,
          Username: ({ user }) => user.username,
          Name: ({ user }) => fullName(user),
          Function: ({ code }) => code,
          Certificate: ({ user }) => user.certificate?.state,
        });
      }
      case 'tokens':
        return tableOf(await all(api.listTokens), {
          'Token Serial': (row) => row.serial,
          Model: (row) => row.model,
          Status: (row) => row.status,
          Participant: (row) => row.participantName,
          'Latest Holder': (row) => row.holderName,
          'Live Certificate': (row) => row.certificateSerial,
        });
      case 'certificates':
        return tableOf(await all(api.listCertificates), {
          ...holderColumns,
          'Token Serial': (row) => row.tokenSerial,
          Status: (row) => row.status,
          [`Valid From ${zone}`]: (row) => local(row.notBefore),
          [`Expires ${zone}`]: (row) => local(row.notAfter),
          [`Revoked ${zone}`]: (row) => local(row.revokedAt),
          Ground: (row) => row.ground,
        });
      case 'renewals':
        return tableOf(await all(api.listRenewals), {
          ...holderColumns,
          [`Expires ${zone}`]: (row) => local(row.notAfter),
          'Days Left': (row) => row.daysLeft,
          State: (row) => row.state,
          Request: (row) => row.reference,
          'Waiting At': (row) => row.step && steps[row.step].title,
        });
    }
  }

  private async all<T extends Page>(endpoint: T, query: object, caller: Principal): Promise<ItemOf<T>[]> {
    const rows: ItemOf<T>[] = [];
    for (let page = 1; ; page++) {
      const { items, total } = (await this.peers.forward(
        endpoint,
        { ...query, page, pageSize: 500 },
        caller,
      )) as { items: ItemOf<T>[]; total: number };
      rows.push(...items);
      if (items.length === 0 || rows.length >= total) return rows;
    }
  }
}

type Held = Record<'participantName' | 'username' | 'holderName' | 'serial', string>;

const holderColumns = {
  Participant: (row: Held) => row.participantName,
  Username: (row: Held) => row.username,
  Name: (row: Held) => row.holderName,
  'Certificate Serial': (row: Held) => row.serial,
};
