import { get, type RequestOptions } from 'node:https';

const largestAnswer = 64 * 1024;

const causes: Record<string, string> = {
  ENOTFOUND: 'no computer has that name',
  EAI_AGAIN: 'its name cannot be looked up',
  ECONNREFUSED: 'nothing listens at that address',
  ABORT_ERR: 'it did not answer in 10 seconds',
  EPROTO: 'what listens there does not speak HTTPS',
  CERT_HAS_EXPIRED: 'its certificate has expired, by this computer’s clock',
  CERT_NOT_YET_VALID: 'its certificate is not valid yet, by this computer’s clock',
  ERR_TLS_CERT_ALTNAME_INVALID: 'its certificate is for another name',
};

export type Probed =
  | { status: number; body: Buffer }
  /** `untrusted`: it answers, with a certificate that does not lead to the root. */
  | { failure: string; untrusted: boolean };

/** One small GET, with no e-token and on a connection of its own. */
export function probe(
  url: string,
  trust: Pick<RequestOptions, 'ca' | 'rejectUnauthorized'>,
): Promise<Probed> {
  return new Promise((resolve) => {
    const fail = ({ code = '', message }: NodeJS.ErrnoException) => {
      const untrusted = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|CERT_SIGNATURE/.test(code);
      const failure = untrusted ? 'its certificate does not come from the root' : (causes[code] ?? message);
      resolve({ failure, untrusted });
    };
    const request = get(url, { ...trust, agent: false, signal: AbortSignal.timeout(10_000) }, (answer) => {
      let body = Buffer.alloc(0);
      answer.on('error', fail).on('end', () => resolve({ status: answer.statusCode ?? 0, body }));
      answer.on('data', (chunk: Buffer) => {
        body = Buffer.concat([body, chunk]);
        if (body.length > largestAnswer) request.destroy(new Error('its answer is not a gateway’s'));
      });
    }).on('error', fail);
  });
}
