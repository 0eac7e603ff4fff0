/**
 * What a request does for one user. Two requests can conflict only through these.
 * - `enrol`: makes the user, up to the issue of their first certificate.
 * - `renew`, `replace` (a damaged token) and `reissue`: an orderly new certificate.
 * - `collect`: any of those, or a `loss` or `compromise`, once carried out: its new certificate is on its way.
 * - `compromise` and `loss`: revokes a certificate whose key someone else may hold.
 * - `settle`: BTr's own revocation for a report that no form is bringing to it.
 * - `expire`: revokes an expired certificate.
 * - `stop` and `remove`: removes a leaver, with their access stopped at once or only at the end.
 */
export const aims = [
  'enrol',
  'renew',
  'replace',
  'reissue',
  'collect',
  'compromise',
  'loss',
  'settle',
  'expire',
  'stop',
  'remove',
  'functions',
  'password',
  'details',
  'roles',
] as const;
export type Aim = (typeof aims)[number];
