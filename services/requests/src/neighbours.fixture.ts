import type { Input, lookups, Output, Participant, User } from '@nross/contracts';
import { addDays, fullName, treasuryId, type Role } from '@nross/policy';
import type { ServiceOptions } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { newUser } from './forms.fixture';

/** A user who can also be a caller. */
export interface Member extends User {
  name: string;
  functions: string[];
  passwordKnownTo: string | null;
  tokenPasswordKnownTo: string | null;
}

const dealing = ['auction.bid', 'holdings.view', 'trade.report'];
const catalogue = {
  functions: [...dealing, 'vault.open'].map((code) => ({ code, name: code })),
  groups: [
    { code: 'dealer', name: 'Dealer', letter: 'd', functions: dealing },
    { code: 'pension-fund', name: 'Pension fund', letter: 'p', functions: ['holdings.view', 'trade.report'] },
    { code: 'treasury', name: 'Treasury', letter: 't', functions: [] },
  ],
};

/** What the identity and profiles services know. A test changes the facts in place. */
export class Neighbours {
  readonly specialDays: Output<typeof lookups.listSpecialDays> = [];
  /** The blocks that were asked of the identity service. */
  readonly blocks: Input<typeof lookups.blockCertificates>[] = [];
  readonly catalogue = structuredClone(catalogue);
  private readonly participants = new Map<string, Participant>();
  private readonly users = new Map<string, Member>();

  constructor(private readonly now: () => Date) {}

  addParticipant(details: Partial<Participant> = {}): Participant {
    const shortName = `b${this.participants.size}`;
    const participant: Participant = {
      ...{ id: randomUUID(), name: `Bangko ${shortName}`, shortName, investorType: 'dealer' },
      ...{ status: 'active', representatives: [], workstations: [], continuity: [] },
      createdAt: '2026-01-12T00:00:00.000Z',
      ...details,
    };
    this.participants.set(participant.id, participant);
    return participant;
  }

  /** Someone who has logged in, may see holdings, and has a certificate that lasts `days` more. */
  addUser(participant: Participant, name: string, roles: Role[] = ['user'], days = 730): Member {
    const [person, now, number] = [newUser(name, roles), this.now(), this.users.size];
    const user: Member = {
      ...person,
      ...{ id: randomUUID(), name: fullName(person), username: `${participant.shortName}u${number}` },
      ...{ participantId: participant.id, participantName: participant.name, status: 'active' },
      ...{ functions: ['holdings.view'], passwordKnownTo: null, tokenPasswordKnownTo: null },
      agreementAcceptedAt: now.toISOString(),
      password: { state: 'current', expiresAt: null },
      certificate: {
        ...{ serial: `c${number}`, tokenSerial: `T-${number}`, state: 'active' },
        notAfter: addDays(now, days).toISOString(),
      },
    };
    this.users.set(user.id, user);
    return user;
  }

  addBank(details: Partial<Participant> = {}) {
    const bank = this.addParticipant(details);
    return Object.assign(bank, {
      admin: this.addUser(bank, 'Luz Mercado', ['participant-admin']),
      signatory: this.addUser(bank, 'Ramon Tolentino', ['signatory']),
    });
  }

  addTreasury() {
    const name = 'Bureau of the Treasury';
    const btr = this.addParticipant({ id: treasuryId, name, shortName: 'btr', investorType: 'treasury' });
    return Object.assign(btr, {
      evaluator: this.addUser(btr, 'Eva Santos', ['user-administrator']),
      endorser: this.addUser(btr, 'Andres Cruz', ['approving-officer']),
      issuer: this.addUser(btr, 'Isko Ramos', ['system-administrator']),
      auditor: this.addUser(btr, 'Aura Lim', ['auditor']),
    });
  }

  readonly standIns: NonNullable<ServiceOptions['peers']> = {
    findParticipant: ({ participantId }) => this.participantOf(participantId),
    findRoll: ({ participantId }) => {
      const participant = this.participantOf(participantId);
      const users = [...this.users.values()].filter((user) => user.participantId === participantId);
      return participant && { participant, users };
    },
    listStaff: ({ participantIds }) =>
      [...this.users.values()].filter(
        ({ participantId, status, roles }) =>
          [treasuryId, ...participantIds].includes(participantId) &&
          this.participantOf(participantId)?.status === 'active' &&
          status === 'active' &&
          roles.some((role) => role !== 'user'),
      ),
    findUser: ({ userId }) => {
      const user = this.users.get(userId);
      return user ? { ...user, user } : null;
    },
    isShortNameTaken: ({ shortName }) =>
      [...this.participants.values()].some((one) => one.shortName === shortName),
    findParticipantsNamed: ({ name }) => [...this.participants.values()].filter((one) => one.name === name),
    joinAccounts: ({ userId, otherUserId }) => {
      for (const [id, other] of [
        [userId, otherUserId],
        [otherUserId, userId],
      ] as const)
        Object.assign(this.users.get(id) ?? {}, { otherAccounts: [other] });
      return {};
    },
    listSpecialDays: ({ year }) => this.specialDays.filter(({ date }) => date.startsWith(String(year))),
    preparePassword: () => ({ passwordId: randomUUID(), username: 'made-up', password: randomUUID() }),
    blockCertificates: (block) => {
      this.blocks.push(block);
      return { blocked: block.userIds.flatMap((userId) => this.setState(userId, 'blocked')) };
    },
    unblockUser: ({ userId, except }) => (except.length === 0 && this.setState(userId, 'active'), {}),
    findGroups: () => this.catalogue,
    findProfiles: ({ participantId }) =>
      [...this.users.values()]
        .filter((user) => user.participantId === participantId)
        .map(({ id: userId, functions }) => ({ userId, functions })),
    findProfile: ({ userId }) => {
      const user = this.users.get(userId);
      return user ? { userId, functions: user.functions } : null;
    },
  };

  private setState(userId: string, state: 'active' | 'blocked') {
    const certificate = this.users.get(userId)?.certificate;
    if (!certificate || certificate.state === 'revoked') return [];
    certificate.state = state;
    return [{ userId, tokenSerial: certificate.tokenSerial }];
  }

  private participantOf(id: string): Participant | null {
    return this.participants.get(id) ?? null;
  }
}

export type Bank = ReturnType<Neighbours['addBank']>;
