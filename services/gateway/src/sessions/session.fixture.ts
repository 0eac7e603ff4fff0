import { bankId } from '@nross/testing';

export const session = {
  user: {
    ...{ id: bankId, participantId: bankId, participantName: 'A bank', username: 'ana', roles: ['user'] },
    ...{ givenName: 'Ana', familyName: 'Reyes', email: 'ana@bank.example', status: 'active' },
    ...{ clearedOn: '2026-01-05', agreementAcceptedAt: null, certificate: null },
    password: { state: 'current', expiresAt: null },
  },
  participant: {
    ...{ id: bankId, name: 'A bank', shortName: 'ab', investorType: 'dealer', status: 'active' },
    ...{ representatives: [], workstations: [], continuity: [], createdAt: '2026-01-05T00:00:00Z' },
  },
  rules: { idleMinutes: 15, renewalDays: 40, passwordHistory: 5, allowRepeatedLetters: false, week: {} },
};
