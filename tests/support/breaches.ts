// What must never be true of a bank at rest, as SQL. `$1` is the bank's id.

export const liveCertificates =
  'SELECT * FROM certificate_authority.certificates WHERE participant_id = $1 AND revoked_at IS NULL';
const ended = `SELECT id FROM requests.requests WHERE participant_id = $1 AND status <> 'open'`;
const reports = `SELECT * FROM requests.reports WHERE participant_id = $1 AND status = 'open'`;
const awaited = `SELECT user_id FROM requests.tasks WHERE status = 'open' AND step IN ('book-pickup', 'hand-over')`;

/** Each query finds the rows that break its rule. */
const breaches = {
  'two live certificates for one user': `SELECT user_id FROM (${liveCertificates}) c GROUP BY 1 HAVING count(*) > 1`,
  'two live certificates on one token': `SELECT token_serial FROM (${liveCertificates}) c GROUP BY 1 HAVING count(*) > 1`,
  'the admissions and the CA disagree': `
    SELECT serial FROM certificate_authority.certificates c LEFT JOIN identity.admissions a USING (serial)
    WHERE participant_id = $1 AND (a.user_id IS NULL OR (c.revoked_at IS NULL) <> (a.revoked_at IS NULL))`,
  'a profile beyond its group': `
    SELECT username FROM profiles.individual_profiles p JOIN profiles.group_profiles g ON code = group_code
    WHERE participant_id = $1 AND NOT p.functions <@ g.functions`,
  'one person in two roles on one request': `
    SELECT request_id, person FROM (
      SELECT request_id, decision #>> '{by,id}' AS person,
        CASE WHEN step IN ('issue', 'hand-over', 'revoke') THEN 'carry-out'
             WHEN step = 'application-password' OR (step = 'correct' AND channel = 'paper') THEN 'evaluate'
             WHEN step = 'correct' THEN 'prepare' ELSE step END AS duty
      FROM requests.tasks t JOIN requests.requests r ON r.id = request_id
      WHERE r.participant_id = $1 AND decision ->> 'action' <> 'book-pickup'
      UNION SELECT id, submitted_by ->> 'id', CASE channel WHEN 'paper' THEN 'evaluate' ELSE 'prepare' END
      FROM requests.requests WHERE participant_id = $1 AND channel <> 'report'
    ) duties GROUP BY 1, 2 HAVING count(*) > 1`,
  'an ended request with a task': `SELECT step FROM requests.tasks WHERE status = 'open' AND request_id IN (${ended})`,
  'an ended request with a claim': `SELECT key FROM requests.claims WHERE request_id IN (${ended})`,
  'an ended request with a pickup': `SELECT slot FROM requests.pickups WHERE status = 'booked' AND request_id IN (${ended})`,
  'a pickup that is booked during a suspension': `
    SELECT slot FROM requests.pickups p JOIN requests.requests r ON r.id = request_id
    JOIN identity.participants b ON b.id = r.participant_id
    WHERE b.id = $1 AND b.status = 'suspended' AND p.status = 'booked'`,
  'a reserved token that no request will hand over': `
    SELECT serial FROM certificate_authority.tokens
    WHERE participant_id = $1 AND status = 'personalised' AND holder_id NOT IN (${awaited})`,
  'a removed user with a certificate, a profile or a task': `
    SELECT username FROM identity.users WHERE participant_id = $1 AND status = 'removed' AND id IN (
      SELECT user_id FROM (${liveCertificates}) c UNION SELECT user_id FROM profiles.profiles
      UNION SELECT user_id FROM requests.tasks WHERE status = 'open' AND step <> 'revoke')`,
  'a blocked certificate with no open report': `
    SELECT username FROM identity.admissions a JOIN identity.users u ON u.id = user_id
    WHERE participant_id = $1 AND blocked_at IS NOT NULL AND revoked_at IS NULL
      AND user_id NOT IN (SELECT user_id FROM (${reports}) r)`,
  'an open report for which BTr has no task': `
    SELECT user_id, ground FROM (${reports}) report WHERE NOT EXISTS (
      SELECT FROM requests.tasks t JOIN requests.subjects s USING (request_id) JOIN requests.requests r ON r.id = request_id
      WHERE t.status = 'open' AND r.urgent AND s.status = 'open' AND s.user_id = report.user_id
        AND NOT roles && '{signatory,participant-admin}')`,
  'an open request that waits for nobody': `
    SELECT reference FROM requests.requests r LEFT JOIN requests.subjects s ON request_id = id AND s.status = 'open'
    WHERE participant_id = $1 AND r.status = 'open' AND NOT EXISTS (
      SELECT FROM requests.tasks t WHERE t.request_id = r.id AND status = 'open' AND (t.user_id IS NULL OR t.user_id = s.user_id))`,
};
export const anyBreach = Object.entries(breaches)
  .map(([rule, rows]) => `SELECT '${rule}' AS rule, to_jsonb(found) AS found FROM (${rows}) found`)
  .join(' UNION ALL ');
