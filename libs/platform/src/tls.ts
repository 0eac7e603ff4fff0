/** How to reach a server over TLS. Certificates and keys are PEM. */
export interface ClientTls {
  /** The roots to trust. The system's by default. */
  ca?: string | undefined;
  cert?: string | undefined;
  key?: string | undefined;
}

export interface ServerTls {
  cert: string;
  key: string;
}
