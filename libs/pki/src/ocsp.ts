import { createHash } from 'node:crypto';
import { type CrlReason, reasonCode } from './crl';
import * as der from './der';
import { extension } from './extensions';
import { identify, type Issuer } from './issuer';
import { keyHash, signed } from './keys';
import { DIGESTS, NONCE, type OcspQuestion, readOcspRequest } from './ocsp-requests';

export type CertificateStatus =
  { status: 'good' } | { status: 'unknown' } | { status: 'revoked'; revokedAt: Date; reason: CrlReason };

const OUTCOMES = { successful: 0, malformedRequest: 1, unauthorized: 6 };
const BASIC_RESPONSE = '1.3.6.1.5.5.7.48.1.1';

const MINUTE_MS = 60_000;
const VALID_MINUTES = 10;
const MOST_REMEMBERED = 20_000;

export interface OcspAnswer {
  der: Buffer;
  thisUpdate: Date;
  nextUpdate: Date;
}

/**
 * Reads the status afresh for every request. An answer without a nonce is dated to the minute, so the same status
 * gives the same bytes, and those are signed once. A revocation changes the bytes, so no stale answer can be served.
 */
export class OcspResponder<I extends Issuer> {
  private readonly issuers: Prepared<I>[];
  private remembered = { minute: 0, answers: new Map<string, Promise<Buffer>>() };

  constructor(
    issuers: I[],
    private readonly statusOf: (serial: string, issuer: I) => Promise<CertificateStatus>,
  ) {
    this.issuers = issuers.map(prepare);
  }

  /** No request makes this throw. A failure of `statusOf` or of the signer does, for the caller to log. */
  async answer(requestDer: Buffer, now: Date): Promise<OcspAnswer> {
    const request = readOcspRequest(requestDer);
    const about = request && this.issuers.find(({ isAsked }) => request.questions.every(isAsked));
    if (!about)
      return {
        der: response(request ? 'unauthorized' : 'malformedRequest'),
        thisUpdate: now,
        nextUpdate: now,
      };
    const { questions, nonce } = request;
    const statuses = await Promise.all(
      questions.map(async ({ serial }) =>
        serial === undefined ? ({ status: 'unknown' } as const) : this.statusOf(serial, about.issuer),
      ),
    );

    const minute = now.getTime() - (now.getTime() % MINUTE_MS);
    const changes = statuses.map((one) => (one.status === 'revoked' ? one.revokedAt.getTime() : 0));
    const thisUpdate = nonce ? now : new Date(Math.max(minute, ...changes));
    const nextUpdate = new Date(thisUpdate.getTime() + VALID_MINUTES * MINUTE_MS);
    const sign = async () => {
      const dates = [der.generalizedTime(thisUpdate), der.tagged(0, [der.generalizedTime(nextUpdate)])];
      const content = der.sequence(
        about.responderId,
        dates[0],
        der.sequenceOf(
          statuses.map((status, index) =>
            der.sequence(questions[index]?.certificateId, encodeStatus(status), ...dates),
          ),
        ),
        nonce && der.tagged(1, [der.sequence(extension(NONCE, der.octets(nonce)))]),
      );
      return response('successful', await signed(about.issuer.signer, content, about.certificates));
    };
    const key = () =>
      createHash('sha256').update(requestDer).update(JSON.stringify(statuses)).digest('base64');
    return { der: await (nonce ? sign() : this.once(minute, key(), sign)), thisUpdate, nextUpdate };
  }

  private once(minute: number, key: string, sign: () => Promise<Buffer>): Promise<Buffer> {
    if (minute !== this.remembered.minute || this.remembered.answers.size >= MOST_REMEMBERED)
      this.remembered = { minute, answers: new Map() };
    const { answers } = this.remembered;
    const known = answers.get(key);
    if (known) return known;
    const answer = sign();
    answers.set(key, answer);
    answer.catch(() => answers.delete(key));
    return answer;
  }
}

type Prepared<I extends Issuer> = ReturnType<typeof prepare<I>>;

/** What is the same in all of an issuer's answers. */
function prepare<I extends Issuer>(issuer: I) {
  const { publicKey, raw } = issuer.certificate;
  const name = der.encode(identify(issuer).name);
  const hashes = new Map(
    Object.values(DIGESTS).map((digest) => [
      digest,
      { name: createHash(digest).update(name).digest(), key: keyHash(publicKey, digest) },
    ]),
  );
  return {
    issuer,
    responderId: der.tagged(2, [der.octets(keyHash(publicKey))]),
    // With the issuer's certificate attached, a client that knows only the root can verify the answer.
    certificates: der.tagged(0, [der.encodedSequence(raw)]),
    isAsked: ({ digest = '', issuerNameHash, issuerKeyHash }: OcspQuestion) => {
      const own = hashes.get(digest);
      return own !== undefined && issuerNameHash.equals(own.name) && issuerKeyHash.equals(own.key);
    },
  };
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
