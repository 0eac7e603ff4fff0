export interface RefusalKind {
  status: number;
  title: string;
  /** What the person can do next. */
  remedy: string;
  clause?: string;
}

const kind = (status: number, title: string, remedy: string, clause?: string): RefusalKind =>
  clause ? { status, title, remedy, clause } : { status, title, remedy };

const askForReissue = 'Ask your Participant Admin to request a new certificate.';

/** Every way the product says no. Programs branch on these codes, so a code never changes its meaning. */
// prettier-ignore
export const refusalKinds = {
  // Input
  'malformed-input':     kind(400, 'The request cannot be read', 'Correct it and send it again.'),
  'invalid-input':       kind(422, 'Some details are not valid', 'Correct the fields named and try again.'),
  'too-large':           kind(413, 'The request is too large', 'Send less at a time.'),
  'too-many-calls':      kind(429, 'Too many calls', 'Wait for the time in Retry-After, and call less often.'),
  'unsupported-type':    kind(415, 'This type of content is not accepted', 'Send one of the types named.'),
  'unreadable-file':     kind(422, 'The file cannot be read', 'Save it as .xlsx or as CSV UTF-8, and try again.'),
  'signature-refused':   kind(422, 'The signature is not valid', 'Have the message signed again.', 'B.4.2'),
  'signing-declined':    kind(403, 'The user did not sign', 'Ask again only if the user wants it.', 'B.4.2'),
  'signing-timed-out':   kind(410, 'The time to sign has passed', 'Ask for the signature again.', 'B.4.2'),
  'signing-busy':        kind(409, 'Another message is waiting', 'Sign or decline that one first.', 'B.4.2'),
  'not-found':           kind(404, 'Not found', 'Check the address, or go back to the list.'),
  'key-reused':          kind(422, 'Idempotency key already used', 'Use a new key for a different request.'),
  'unavailable':         kind(503, 'The service is not available', 'Try again shortly.'),
  'internal-error':      kind(500, 'Something went wrong on our side', 'Try again, and tell BTr if it goes on.'),

  // Getting in
  'token-missing':       kind(401, 'No e-token', 'Insert your e-token, then open this page again.', 'A.2.1'),
  'token-unknown':       kind(401, 'E-token not recognised', 'Use the e-token that BTr issued to you.', 'A.2.1'),
  'token-expired':       kind(401, 'Certificate expired', askForReissue, 'B.4.3.4'),
  'token-revoked':       kind(401, 'Certificate revoked', askForReissue, 'B.4.5.2'),
  'token-blocked':       kind(401, 'E-token reported', 'It stays blocked until BTr revokes its certificate or calls a false alarm. Ask your Participant Admin.', 'B.4.3.5'),
  'token-not-handed-over': kind(401, 'E-token not yet handed over', 'Ask the System Administrator to record the hand-over.', 'B.4.6.1.2'),
  'token-not-used':      kind(401, 'E-token not yet used', 'Its holder must log in with it once.', 'B.4.2'),
  'token-refused':       kind(422, 'The e-token refused', 'Nothing is tried again unless you do so.'),
  'wrong-workstation':   kind(403, 'Not an NRoSS workstation', 'Use a workstation that your Participant Admin has listed.', 'B.4.3.1'),
  'untrusted-proxy':     kind(403, 'Proxy not trusted', 'Connect directly, or through a proxy listed in the settings.', 'B.1.1'),
  'cross-site':          kind(403, 'Request from another site', 'Use the console at its own address.'),
  'desk-not-allowed':    kind(403, 'The browser’s permission is needed', 'Allow this site to reach the desk program.'),
  'login-failed':        kind(401, 'Wrong username or password', 'Try again. Five failures in a row lock the account.', 'B.1.2'),
  'account-locked':      kind(401, 'Account locked', 'Ask your Participant Admin to request a password reset.', 'B.3.2.1'),
  'not-logged-in':       kind(401, 'Not logged in', 'Log in to go on.', 'B.1.2'),
  'password-change-required': kind(403, 'Password must be replaced', 'Choose a new password to go on.', 'B.3.1'),
  'token-password-change-required': kind(403, 'E-token password must be replaced', 'Open the console with the desk program running, and choose a new e-token password.', 'B.3.1'),
  'password-report-refused': kind(422, 'The e-token’s report is refused', 'Try again in the console, with the desk program running.', 'B.3.2'),
  'password-refused':    kind(422, 'This password cannot be used', 'Choose one that meets every rule.', 'B.3.4'),
  'participant-disabled': kind(403, 'Participant has no access', 'Contact BTr about reinstatement.', 'C.3.1'),
  'outside-hours':       kind(403, 'NRoSS is closed', 'Try again on a business day, within the window.', 'A.2.2'),
  'function-not-granted': kind(403, 'Function not in your profile', 'Ask your Participant Admin to request a profile amendment.', 'C.5'),

  // Who may act
  'wrong-role':          kind(403, 'Not allowed for your role', 'Leave this to a person who holds the role.', 'C.1'),
  'wrong-step':          kind(409, 'The request is not at this step', 'Reload the request to see where it is.', 'B.4.5'),
  'same-person':         kind(403, 'Another person must do this', 'Leave this step to a colleague.', 'C.1.1'),
  'own-request':         kind(403, 'This request is about you', 'Leave this step to a colleague.', 'C.1.1'),
  'both-passwords':      kind(403, 'You would know both passwords', 'Leave this step to a colleague.', 'B.3.1'),

  // What may be asked
  'participant-status':  kind(409, 'Not possible for this participant now', 'Check the participant’s status.', 'C.3'),
  'not-eligible':        kind(409, 'Not possible for this user now', 'Leave the user out, or choose another kind of request.'),
  'already-requested':   kind(409, 'Another request is open', 'Wait for that request to end, or withdraw it.'),
  'already-exists':      kind(409, 'Already in use', 'Choose another.'),
  'unconfirmed':         kind(409, 'Please confirm', 'If you mean it, confirm it and send it again.'),
  'no-approver':         kind(409, 'Nobody can approve this request', 'Name another signatory, or send BTr a signed paper form.', 'B.4.5.1.3.1'),
  'no-officer':          kind(409, 'No officer can see this request through', 'Tell BTr.', 'C.1.1'),
  'last-holder':         kind(409, 'Last holder of a role', 'Give the role to another person first.', 'C.1'),
  'beyond-group':        kind(422, 'Function outside the group profile', 'Choose from the functions of the group profile.', 'C.5'),
  'carried-out':         kind(409, 'The request has been carried out', 'Submit a new request to change it back.'),

  // Carrying it out
  'csr-refused':         kind(422, 'Certificate request refused', 'Make a new key on the token and try again.', 'B.4.5.1.2.2'),
  'token-unavailable':   kind(409, 'This token cannot be used', 'Use the token named, or take one from stock.', 'B.4.3.2'),
  'certificate-exists':  kind(409, 'The user has a live certificate', 'Revoke it first.', 'B.4.3.2'),
  'slot-unavailable':    kind(409, 'This pickup time is not available', 'Choose another time.', 'B.4.6.1.2'),
  'not-a-representative': kind(422, 'This person may not collect the token', 'Hand it to the user or to a listed representative.', 'B.4.6.1.2'),
  'already-shown':       kind(409, 'The password was shown once already', 'If it was lost, record a password reset.', 'B.3.1'),
} as const;

export type RefusalCode = keyof typeof refusalKinds;
