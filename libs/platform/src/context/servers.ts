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

export interface Database {
  url: string;
  tls?: ClientTls | undefined;
}

export interface TemporalSettings {
  address: string;
  namespace: string;
  payloadKey: Buffer;
  tls?: ClientTls | undefined;
  apiKey?: string | undefined;
}

export interface Brokers {
  brokers: string[];
  tls?: ClientTls | undefined;
  sasl?:
    | { mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512'; username: string; password: string }
    | undefined;
}

export type TransportSettings = ({ kind: 'kafka' } & Brokers) | ({ kind: 'postgres' } & Database);
