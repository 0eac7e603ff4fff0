import { type RateLimits } from '@nross/contracts';

export abstract class GatewaySettings {
  /** PEM. */
  abstract tls: { key: string; cert: string };
  /** The root of the current issuing CA, as PEM. */
  abstract root: string;
  /** More CAs to name to clients, as PEM: some proxies show their certificate only if its issuer is named. */
  abstract proxyIssuers: string[];
  /** Where the CA's certificate, CRL and OCSP are served, over plain HTTP. */
  abstract pki: { host: string; port: number };
  /** SHA-256 fingerprints of the client certificates of proxies that may speak for a user's certificate. */
  abstract proxyFingerprints: string[];
  /** The folder of the built console. */
  abstract consoleFolder: string;
  /** Where `npm run build:desk` leaves the desk program's archives. */
  abstract deskFolder: string;
  abstract limits: RateLimits;
  abstract sandbox: boolean;
  /** Where the console finds the workstation software, on the user's own machine. */
  abstract workstationUrl: string;
}
