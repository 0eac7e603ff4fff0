import type { ParticipantStatus } from '@nross/policy';

/** What a letter tells a participant of its new status (C.4). */
export interface Letter {
  status: ParticipantStatus;
  effect: string;
  next: string;
}

export const suspensionLetter: Letter = {
  status: 'suspended',
  effect:
    'While the suspension lasts, none of your users can use any function of NRoSS (C.3.1), and no digital ' +
    'certificate is issued or renewed for them (B.4.5.1.3.2). The suspension itself revokes no certificate: keep ' +
    'the e-tokens secure, and report any that is lost or compromised.',
  next: 'To ask for reinstatement, send a signed Change Request Form to the NRoSS User Administrator.',
};

export const terminationLetter: Letter = {
  status: 'terminated',
  effect:
    'Your User Profile is removed (C.3.2), and none of your users can enter NRoSS. Their digital certificates are ' +
    'revoked remotely, so the tokens need not be surrendered (B.4.5.2.5).',
  next: 'The termination is final. Please address any question to the NRoSS User Administrator.',
};
