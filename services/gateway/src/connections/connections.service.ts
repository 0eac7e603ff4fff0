import { Injectable } from '@nestjs/common';
import type { Connection } from '@nross/contracts';
import { fingerprintOf } from '@nross/pki';
import { Refusal } from '@nross/policy';
import type { FastifyRequest } from 'fastify';
import { X509Certificate } from 'node:crypto';
import { isIP, type Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { GatewaySettings } from '../settings/gateway-settings';

const tokenMissing = () => new Refusal('token-missing', 'This connection was made without a certificate.');

@Injectable()
export class ConnectionsService {
  /** Renegotiation is off, so a socket keeps its certificate for life. */
  private readonly peers = new WeakMap<Socket, string>();

  constructor(private readonly settings: GatewaySettings) {}

  /**
   * The certificate and address behind a call. The handshake proves that the caller holds the certificate's key,
   * and the identity service knows the certificate by its fingerprint, so `socket.authorized` is never relied on.
   */
  of({ socket, headers }: FastifyRequest): Connection {
    const fingerprint = this.peerOf(socket);
    const forwarded = headers['x-client-certificate'];

    if (fingerprint && this.isProxy(socket))
      return forwardedConnection(forwarded, headers['x-client-address']);
    if (forwarded !== undefined)
      throw new Refusal(
        'untrusted-proxy',
        'A forwarded certificate is believed only from a configured proxy.',
      );
    if (!fingerprint) throw tokenMissing();
    return { fingerprint, address: plain(socket.remoteAddress ?? '') };
  }

  /** The caller's network address, with or without a certificate. */
  addressOf({ socket, headers }: FastifyRequest): string {
    const forwarded = String(headers['x-client-address']);
    const proxied = isIP(forwarded) && this.isProxy(socket);
    return plain(proxied ? forwarded : (socket.remoteAddress ?? ''));
  }

  isProxy(socket: Socket): boolean {
    return this.settings.proxyFingerprints.includes(this.peerOf(socket));
  }

  /** The fingerprint of the certificate in the handshake, or an empty string. */
  peerOf(socket: Socket): string {
    let fingerprint = this.peers.get(socket);
    if (fingerprint === undefined) {
      const certificate = socket instanceof TLSSocket && socket.getPeerX509Certificate();
      this.peers.set(socket, (fingerprint = certificate ? fingerprintOf(certificate) : ''));
    }
    return fingerprint;
  }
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
