import type * as contracts from '@nross/contracts';
import { iso } from '@nross/platform';
import { admissionState, passwordState } from '@nross/policy';
import type { Admission } from '../admissions/admission.entity';
import type { Participant } from '../participants/participant.entity';
import type { Password } from '../passwords/password.entity';
import type { User } from '../users/user.entity';

/** A user with everything that decides their access. */
export type Account = User & { participant: Participant; password: Password; certificate: Admission | null };

export function viewOfUser(
  { participant, password, certificate, otherAccounts, ...user }: Account,
  now: Date,
): contracts.User {
  return {
    ...user,
    ...(otherAccounts.length > 0 && { otherAccounts }),
    participantName: participant.name,
    agreementAcceptedAt: iso(user.agreementAcceptedAt),
    password: { state: passwordState(password, now), expiresAt: iso(password.expiresAt) },
    certificate: certificate && {
      serial: certificate.serial,
      tokenSerial: certificate.tokenSerial,
      notAfter: certificate.notAfter.toISOString(),
      state: admissionState(certificate, now),
    },
  };
}
