import { beforeEach } from '@jest/globals';
import { activities, api, lookups, type Arguments, type NewUser } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { holderOf, useService, type ServiceOptions } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { identity } from './app.module';
import { migrations } from './migrations';

export const inManila = (date: string, time: string) => new Date(`${date}T${time}+08:00`);
/** It begins a week without a holiday. */
export const monday = '2028-03-06';
export const auditor = holderOf('auditor');
export const wrong = 'Wrong-guest-1';
const deskAddress = '192.0.2.1';

type Bank = Partial<Arguments<typeof activities.createParticipant>['participant']> & { id?: string };
type Details = Partial<NewUser> & { participantId?: string };

/** A made-up user, with the certificate on their token and the password that they know. */
export interface Member {
  userId: string;
  participantId: string;
  username: string;
  serial: string;
  fingerprint: string;
  password: string;
}

export interface OpenSession {
  connection: { fingerprint: string; address: string };
  sessionToken: string;
}

/** `name` is given/middle/family. */
export function madeUp(name: string, details: Partial<NewUser> = {}) {
  const [givenName = '', middleName = '', familyName = ''] = name.split('/');
  const email = `${randomUUID()}@sandbox.example`;
  const roles: NewUser['roles'] = ['user'];
  return {
    givenName,
    middleName: middleName || null,
    familyName,
    email,
    roles,
    clearedOn: '2028-01-10',
    ...details,
  };
}

/** The service, and the calls that workflows and the gateway make of it. Each test starts on Monday at nine. */
export function useIdentity(policy: ServiceOptions['policy'] = {}) {
  const service = useService(identity, { migrations, policy, now: inManila(monday, '09:00') });
  beforeEach(() => void (service.now = inManila(monday, '09:00')));
  let banks = 0;

  async function addBank({ id: participantId = randomUUID(), ...details }: Bank = {}): Promise<string> {
    const participant = {
      name: 'Bangko Halimbawa',
      shortName: `b${++banks}`,
      investorType: 'dealer',
      ...details,
    };
    await service.perform(activities.createParticipant, { participantId, participant, letter: 'd' });
    return participantId;
  }

  /** In a bank of their own, unless one is named. */
  async function addUser(name = 'Niño/Reyes/Peñaflor', { participantId, ...details }: Details = {}) {
    return service.perform(activities.createUser, {
      participantId: participantId ?? (await addBank()),
      userId: randomUUID(),
      user: madeUp(name, details),
    });
  }

  async function issue({ userId }: { userId: string }, days = 730) {
    const [serial, fingerprint] = [randomUUID(), randomUUID()];
    const notAfter = addDays(service.now, days).toISOString();
    await service.perform(activities.recordCertificate, {
      userId,
      issued: { serial, fingerprint, tokenSerial: 'T-1', notAfter },
    });
    return { serial, fingerprint };
  }

  async function resetPassword({ userId }: { userId: string }): Promise<string> {
    const { passwordId, password } = await service.perform(lookups.preparePassword, { userId });
    await service.perform(activities.activatePassword, { userId, passwordId });
    return password;
  }

  /** A user who has collected their token, and has yet to log in with the initial password. */
  async function enrol(name?: string, details?: Details): Promise<Member> {
    const user = await addUser(name, details);
    const certificate = await issue(user);
    await service.perform(activities.admitCertificate, { serial: certificate.serial });
    return { ...user, ...certificate, password: await resetPassword(user) };
  }

  async function logIn({ fingerprint, username, password }: Member, address = deskAddress) {
    const connection = { fingerprint, address };
    return {
      connection,
      ...(await service.perform(lookups.openSession, { connection, username, password })),
    };
  }

  async function changePassword(member: Member, { sessionToken }: OpenSession, newPassword: string) {
    const change = { sessionToken, currentPassword: member.password, newPassword };
    const session = await service.perform(lookups.replacePassword, change);
    member.password = newPassword;
    return session;
  }

  return {
    ...{ service, addBank, addUser, issue, resetPassword, enrol, logIn, changePassword },
    recognise: ({ fingerprint }: { fingerprint: string }, address = deskAddress) =>
      service.perform(lookups.recogniseToken, { connection: { fingerprint, address } }),
    /** What the gateway asks on every call. */
    authenticate: ({ connection, sessionToken }: OpenSession, background = false) =>
      service.perform(lookups.authenticate, { connection, sessionToken, background }),
    read: ({ userId }: { userId: string }) => service.call(api.getUser, { userId }, auditor),
    eventsAbout: async ({ userId }: { userId: string }, ...names: Parameters<typeof service.published>) =>
      (await service.published(...names)).filter((event) => event.userId === userId),
    wait: (minutes: number) => void (service.now = new Date(service.now.getTime() + minutes * 60_000)),
  };
}
