import { type RateLimits } from '@nross/contracts';

export abstract class GatewaySettings {
  /** PEM. No CA is named to clients, so that they also offer certificates taken over from an earlier system. */
  abstract tls: { key: string; cert: string };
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
