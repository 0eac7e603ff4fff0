import { madeUp } from '#product';

const reason = 'A made-up reason.';
const statusChange = () => ({ reason, letterReference: 'SSRD-0001' });
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();

let [people, banks] = [0, 0];

/** Made-up users. Each has an address of their own. */
export const traders = (count) =>
  Array.from({ length: count }, () => ({
    ...madeUp('Niño/Reyes/Peñaflor', ['user'], ['holdings.view']),
    email: `trader${++people}@sandbox.example`,
  }));

/** What each kind of request asks for. `turn` tells requests of one kind apart. */
const fields = {
  'participant-onboarding': () => ({
    participant: { name: `Bangko Parañaque ${++banks}`, shortName: `b${banks}`, investorType: 'dealer' },
    agreementSigned: true,
    feesPaid: true,
    users: [
      madeUp('Luz/Bautista/Mercado', ['participant-admin']),
      madeUp('Ramon/Uy/Tolentino', ['signatory']),
    ],
  }),
  'user-enrolment': () => ({ users: traders(1) }),
  'certificate-renewal': ({ userId }) => ({ userIds: [userId] }),
  'token-replacement': ({ userId, turn }) => ({ userId, ground: turn % 2 ? 'lost' : 'damaged' }),
  'certificate-reissue': ({ userId, turn }) => ({ userId, ground: turn % 2 ? 'compromised' : 'both-locked' }),
  'certificate-revocation': ({ userId, turn }) => ({
    userIds: [userId],
    ground: turn % 2 ? 'lost' : 'resigned',
  }),
  'profile-amendment': ({ userId }) => ({ userId, add: ['trade.report'], remove: ['holdings.view'] }),
  'password-reset': ({ userId }) => ({ userId }),
  'participant-details': () => ({ representatives: [{ name: 'Perla Sison' }] }),
  'participant-suspension': statusChange,
  'participant-reinstatement': statusChange,
  'participant-termination': statusChange,
  'group-profile': ({ turn }) => {
    const letter = 'pqrs'[turn];
    return { code: `fund-${letter}`, name: `Fund ${letter}`, letter, functions: ['holdings.view'] };
  },
  'continuity-access': () => ({ from: inDays(1), until: inDays(2), reason }),
};

export const contentOf = (kind, about = {}) => ({ kind, ...fields[kind](about) });
