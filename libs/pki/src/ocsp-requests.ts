import * as der from './der';
import { readExtensions } from './extensions';
import { decodeSerial } from './serials';

export const NONCE = '1.3.6.1.5.5.7.48.1.2';

const MAX_LENGTH = 16 * 1024;
/** Anyone may ask, and each question costs a look-up. */
const MAX_QUESTIONS = 32;

export const DIGESTS: Record<string, string> = {
  '1.3.14.3.2.26': 'sha1',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

export interface OcspQuestion {
  /** Clients find their answer by this, so it goes back as it came. */
  certificateId: der.Value | undefined;
  digest: string | undefined;
  issuerNameHash: Buffer;
  issuerKeyHash: Buffer;
  serial: string | undefined;
}

/** Undefined for a malformed request. A signature on the request is ignored, as RFC 6960 allows. */
export function readOcspRequest(
  request: Buffer,
): { questions: OcspQuestion[]; nonce: Buffer | undefined } | undefined {
  if (request.length > MAX_LENGTH) return undefined;
  try {
    const [content] = der.fieldsOf(der.decode(request));
    const version = der.taggedOf(content, 0);
    if (version && der.bytesOf(version, 'INTEGER').some(Boolean)) return undefined;
    const questions = der.fieldsOf(der.untaggedOf(content)[0]).map(readQuestion);
    if (questions.length === 0 || questions.length > MAX_QUESTIONS) return undefined;
    return { questions, nonce: readNonce(der.taggedOf(content, 2)) };
  } catch {
    return undefined;
  }
}

function readQuestion(question: der.Value): OcspQuestion {
  if (readExtensions(der.taggedOf(question, 0)).some(({ critical }) => critical)) {
    throw new TypeError('Unknown critical extension.');
  }
  const [certificateId] = der.fieldsOf(question);
  const [algorithm, issuerNameHash, issuerKeyHash, serial, ...surplus] = der.fieldsOf(certificateId);
  if (surplus.length > 0) throw new TypeError('Surplus fields.');
  return {
    certificateId,
    digest: DIGESTS[der.oidOf(der.fieldsOf(algorithm)[0])],
    issuerNameHash: der.bytesOf(issuerNameHash, 'OCTETSTRING'),
    issuerKeyHash: der.bytesOf(issuerKeyHash, 'OCTETSTRING'),
    serial: decodeSerial(serial),
  };
}

function readNonce(list: der.Value | undefined): Buffer | undefined {
  const extensions = readExtensions(list);
  if (extensions.some(({ id, critical }) => critical && id !== NONCE)) {
    throw new TypeError('Unknown critical extension.');
  }
  const found = extensions.find(({ id }) => id === NONCE);
  if (!found) return undefined;
  const nonce = der.bytesOf(der.decode(found.value), 'OCTETSTRING');
  if (nonce.length < 1 || nonce.length > 128) throw new RangeError('RFC 9654 allows 1 to 128 bytes.');
  return nonce;
}
