import { createHash } from 'node:crypto';
import { type CrlReason, reasonCode } from './crl';
import * as der from './der';
import { extension } from './extensions';
import { identify, type Issuer } from './issuer';
import { keyHash, signed } from './keys';
import { NONCE, type OcspQuestion, readOcspRequest } from './ocsp-requests';

export type CertificateStatus =
  { status: 'good' } | { status: 'unknown' } | { status: 'revoked'; revokedAt: Date; reason: CrlReason };

const OUTCOMES = { successful: 0, malformedRequest: 1, unauthorized: 6 };
const BASIC_RESPONSE = '1.3.6.1.5.5.7.48.1.1';

/** No request makes this throw. A failure of `statusOf` or of the signer does, for the caller to log. */
export async function answerOcsp<I extends Issuer>(
  issuers: I | I[],
  requestDer: Buffer,
  source: {
    statusOf(serial: string, issuer: I): Promise<CertificateStatus>;
    thisUpdate: Date;
    nextUpdate: Date;
  },
): Promise<Buffer> {
  const request = readOcspRequest(requestDer);
  if (!request) return response('malformedRequest');
  const issuer = (Array.isArray(issuers) ? issuers : [issuers]).find((one) =>
    request.questions.every(isAbout(one)),
  );
  if (!issuer) return response('unauthorized');

  const answers = await Promise.all(
    request.questions.map(async ({ certificateId, serial }) =>
      der.sequence(
        certificateId,
        encodeStatus(serial === undefined ? { status: 'unknown' } : await source.statusOf(serial, issuer)),
        der.generalizedTime(source.thisUpdate),
        der.tagged(0, [der.generalizedTime(source.nextUpdate)]),
      ),
    ),
  );
  const content = der.sequence(
    der.tagged(2, [der.octets(keyHash(issuer.certificate.publicKey))]),
    der.generalizedTime(source.thisUpdate),
    der.sequenceOf(answers),
    request.nonce && der.tagged(1, [der.sequence(extension(NONCE, der.octets(request.nonce)))]),
  );
  // With the issuer's certificate attached, a client that knows only the root can verify the answer.
  const certificates = der.tagged(0, [der.sequence(der.decode(issuer.certificate.raw))]);
  return response('successful', await signed(issuer.signer, content, certificates));
}

function isAbout(issuer: Issuer): (question: OcspQuestion) => boolean {
  const name = der.encode(identify(issuer).name);
  return ({ digest, issuerNameHash, issuerKeyHash }) =>
    digest !== undefined &&
    issuerNameHash.equals(createHash(digest).update(name).digest()) &&
    issuerKeyHash.equals(keyHash(issuer.certificate.publicKey, digest));
}

function encodeStatus(answer: CertificateStatus): der.Value {
  switch (answer.status) {
    case 'good':
      return der.tagged(0, Buffer.alloc(0));
    case 'revoked': {
      const code = reasonCode(answer.reason);
      return der.tagged(1, [der.generalizedTime(answer.revokedAt), code && der.tagged(0, [code])]);
    }
    case 'unknown':
      return der.tagged(2, Buffer.alloc(0));
  }
}

function response(outcome: keyof typeof OUTCOMES, body?: Buffer): Buffer {
  const bytes = body && der.tagged(0, [der.sequence(der.oid(BASIC_RESPONSE), der.octets(body))]);
  return der.encode(der.sequence(der.enumerated(OUTCOMES[outcome]), bytes));
}
