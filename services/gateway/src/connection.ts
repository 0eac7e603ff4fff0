import type { Connection } from '@nross/contracts';
import { fingerprintOf } from '@nross/pki';
import { Refusal } from '@nross/policy';
import type { FastifyRequest } from 'fastify';
import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import type { TLSSocket } from 'node:tls';

const tokenMissing = () => new Refusal('token-missing', 'This connection was made without a certificate.');

/**
 * The certificate and address behind a call. The handshake proves that the caller holds the certificate's key,
 * and the identity service knows the certificate by its fingerprint, so `socket.authorized` is never relied on.
 */
export function connectionOf({ socket, headers }: FastifyRequest, proxyFingerprints: string[]): Connection {
  const certificate = (socket as TLSSocket).getPeerX509Certificate();
  const fingerprint = certificate && fingerprintOf(certificate);
  const forwarded = headers['x-client-certificate'];

  if (fingerprint && proxyFingerprints.includes(fingerprint))
    return forwardedConnection(forwarded, headers['x-client-address']);
  if (forwarded !== undefined)
    throw new Refusal('untrusted-proxy', 'A forwarded certificate is believed only from a configured proxy.');
  if (!fingerprint) throw tokenMissing();
  return { fingerprint, address: plain(socket.remoteAddress ?? '') };
}

function forwardedConnection(escapedPem: unknown, address: unknown): Connection {
  if (typeof escapedPem !== 'string' || escapedPem === '') throw tokenMissing();
  if (typeof address !== 'string' || !isIP(address)) {
    throw new Refusal('untrusted-proxy', 'The proxy must give the caller’s address in X-Client-Address.');
  }
  try {
    return {
      fingerprint: fingerprintOf(new X509Certificate(decodeURIComponent(escapedPem))),
      address: plain(address),
    };
  } catch {
    throw new Refusal('token-unknown', 'The certificate that the proxy forwarded cannot be read.');
  }
}

/** A dual-stack socket writes IPv4 addresses in IPv6 form. */
function plain(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/, '');
}
