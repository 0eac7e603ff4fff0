export const replacementGrounds = ['lost', 'damaged'] as const;
export const reissueGrounds = ['compromised', 'shared', 'both-locked', 'expired', 'revoked'] as const;
export const revocationGrounds = [
  'resigned',
  'transferred',
  'compromised',
  'terminated',
  'expired',
  'lost',
] as const;

/** What can be reported at any hour, and blocks access at once. The last two stop a leaver. */
export const reportGrounds = ['lost', 'compromised', 'shared', 'resigned', 'transferred'] as const;
export type ReportGround = (typeof reportGrounds)[number];

/** Why a certificate ends. The last two are never asked for: they follow from other steps. */
export const endings = [
  ...revocationGrounds,
  'damaged',
  'shared',
  'both-locked',
  'renewed',
  'uncollected',
] as const;
export type Ending = (typeof endings)[number];

export const endingClauses: Record<Ending, string> = {
  resigned: 'B.4.5.2.3.1',
  transferred: 'B.4.5.2.3.1',
  compromised: 'B.4.5.2.3.2',
  terminated: 'B.4.5.2.3.3',
  expired: 'B.4.5.2.3.4',
  lost: 'B.4.5.2.3.5',
  damaged: 'B.4.6.2.1',
  shared: 'B.4.5.1.1.4',
  'both-locked': 'B.4.5.1.1.5',
  renewed: 'B.4.3.2',
  uncollected: 'B.4.6.1.2',
};

/** Someone else may hold the key: access is blocked at once, and the request goes first (B.4.3.5). */
export function endangersKey(ground: string): boolean {
  return ['lost', 'compromised', 'shared'].includes(ground);
}

/** The person leaves, and not only their certificate. */
export function removesUser(ground: string): boolean {
  return ['resigned', 'transferred', 'terminated'].includes(ground);
}
