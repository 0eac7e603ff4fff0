import type { NewUser } from '@nross/contracts';
import type { Role } from '@nross/policy';
import { randomInt } from 'node:crypto';

interface Named {
  id: string;
}

export const reason = 'A made-up reason.';
export const checks = { information: true, approvingAuthorities: true, participantStatus: true };
export const scan = { fileName: 'signed-form.pdf', base64: Buffer.from('%PDF-1.4').toString('base64') };
export const handOverKit = { identityDocument: 'passport', kit: ['token', 'token-password'] };

/** A made-up person. `name` is the given name and the family name. */
export function newUser(name: string, roles: Role[] = ['user'], functions: string[] = []): NewUser {
  const [givenName = '', familyName = 'Lacsamana'] = name.split(' ');
  const email = `${givenName}.${familyName}@sandbox.example`.toLowerCase();
  return { givenName, familyName, email, roles, functions, clearedOn: '2026-01-12' };
}

export const onboarding = (participant: object = {}) => ({
  kind: 'participant-onboarding',
  participant: {
    name: 'Bangko Bago',
    shortName: randomInt(36 ** 3, 36 ** 4).toString(36),
    investorType: 'dealer',
    ...participant,
  },
  agreementSigned: true,
  feesPaid: true,
  users: [newUser('Luz Mercado', ['participant-admin']), newUser('Ramon Tolentino', ['signatory'])],
});
export const enrolment = (...users: (NewUser | string)[]) => ({
  kind: 'user-enrolment',
  users: users.map((user) => (typeof user === 'string' ? newUser(user) : user)),
});
export const renewal = (...users: Named[]) => ({ kind: 'certificate-renewal', userIds: users.map(idOf) });
export const replacement = ({ id }: Named, ground: string) => ({
  kind: 'token-replacement',
  userId: id,
  ground,
});
export const reissue = ({ id }: Named, ground: string) => ({
  kind: 'certificate-reissue',
  userId: id,
  ground,
});
export const revocation = (ground: string, ...users: Named[]) => ({
  kind: 'certificate-revocation',
  userIds: users.map(idOf),
  ground,
});
export const passwordReset = ({ id }: Named) => ({ kind: 'password-reset', userId: id });
export const amendment = ({ id }: Named, add = ['auction.bid'], remove: string[] = []) => ({
  kind: 'profile-amendment',
  userId: id,
  add,
  remove,
});
export const details = (changes: object) => ({ kind: 'participant-details', ...changes });
export const statusChange = (change: string, letterReference?: string) => ({
  kind: `participant-${change}`,
  reason,
  letterReference,
});

const idOf = ({ id }: Named) => id;
