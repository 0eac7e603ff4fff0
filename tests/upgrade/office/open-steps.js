/** Every step at which each kind of request can wait, with the channel by which the one that waits there arrives. */
// prettier-ignore
export const openSteps = {
  'participant-onboarding':    { endorse: 'paper', correct: 'paper', 'application-password': 'paper', issue: 'paper', 'book-pickup': 'paper', 'hand-over': 'paper' },
  'user-enrolment':            { approve: 'online', evaluate: 'online', endorse: 'paper', correct: 'online', 'application-password': 'online', issue: 'paper', 'book-pickup': 'paper', 'hand-over': 'paper' },
  'certificate-renewal':       { approve: 'online', evaluate: 'online', endorse: 'online', correct: 'paper', 'book-pickup': 'paper', issue: 'paper', 'hand-over': 'paper' },
  'token-replacement':         { approve: 'online', evaluate: 'report', endorse: 'paper', correct: 'online', revoke: 'report', issue: 'paper', 'book-pickup': 'paper', 'hand-over': 'paper' },
  'certificate-reissue':       { approve: 'online', evaluate: 'online', endorse: 'report', correct: 'paper', revoke: 'paper', issue: 'report', 'book-pickup': 'paper', 'hand-over': 'paper' },
  'certificate-revocation':    { approve: 'online', evaluate: 'online', endorse: 'paper', correct: 'online', revoke: 'paper' },
  'profile-amendment':         { approve: 'online', evaluate: 'online', endorse: 'paper', correct: 'online' },
  'password-reset':            { approve: 'online', evaluate: 'online', correct: 'online', 'application-password': 'paper' },
  'participant-details':       { approve: 'online', evaluate: 'online', endorse: 'paper', correct: 'paper' },
  'participant-suspension':    { approve: 'online', evaluate: 'treasury', endorse: 'paper', correct: 'treasury' },
  // Nobody at a suspended participant can log in, so there is nobody to ask online, or to approve.
  'participant-reinstatement': { evaluate: 'treasury', endorse: 'paper', correct: 'treasury' },
  'participant-termination':   { approve: 'online', evaluate: 'treasury', endorse: 'paper', correct: 'paper', revoke: 'treasury' },
  'group-profile':             { evaluate: 'treasury', endorse: 'treasury', correct: 'treasury', 'create-group': 'treasury' },
  'continuity-access':         { approve: 'online', evaluate: 'online', endorse: 'paper', correct: 'online' },
};
