import type { TestService } from '@nross/testing';
import type { Member } from './neighbours.fixture';

/** The certificate authority's events about a user's certificate, or about another of theirs. */
export function certificateEvents(service: TestService) {
  const about = (
    name: 'certificate.issued' | 'certificate.revoked',
    user: Member,
    details: Record<string, unknown>,
  ) =>
    service.message(
      name,
      { userId: user.id, participantId: user.participantId, details },
      'certificate-authority',
    );
  return {
    issued(user: Member, another: { serial?: string; notAfter?: string } = {}) {
      const { serial, tokenSerial, notAfter } = { ...user.certificate, ...another };
      const { username, name: holderName, participantName } = user;
      return about('certificate.issued', user, {
        serial,
        tokenSerial,
        notAfter,
        username,
        holderName,
        participantName,
      });
    },
    revoked: (user: Member, ground = 'resigned') =>
      about('certificate.revoked', user, {
        ...{ serial: user.certificate?.serial, ground },
        ...{ before: { status: 'valid' }, after: { status: 'revoked' } },
      }),
  };
}
