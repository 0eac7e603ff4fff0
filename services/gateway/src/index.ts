import { FastifyAdapter } from '@nestjs/platform-fastify';
import { correlationIdOf, type ServiceDefinition } from '@nross/platform';
import { ApiRoutes } from './api-routes';
import { ConsoleRoutes } from './console-routes';
import { Entrance } from './entrance';
import { ExpiryWarning } from './expiry-warning';
import { Exports } from './exports';
import { GatewaySettings } from './gateway-settings';
import { OwnEndpoints } from './own-endpoints';
import { PkiServer } from './pki-server';
import { Traffic } from './traffic';
import { unreadableCalls } from './unreadable-calls';

export type { GatewaySettings };
// For the test of the public surface.
export { PkiServer, Traffic };

export function gateway(settings: GatewaySettings): ServiceDefinition {
  return {
    name: 'gateway',

    entities: [],
    providers: [
      { provide: GatewaySettings, useValue: settings },
      Traffic,
      Entrance,
      OwnEndpoints,
      Exports,
      ExpiryWarning,
      ApiRoutes,
      ConsoleRoutes,
      PkiServer,
    ],
    server: new FastifyAdapter({
      // A bad certificate is let through the handshake, so that its holder can be told what is wrong with it.
      https: { ...settings.tls, requestCert: true, rejectUnauthorized: false, minVersion: 'TLSv1.2' },
      bodyLimit: 1024 * 1024,
      requestTimeout: 120_000,
      forceCloseConnections: true,
      exposeHeadRoutes: false,
      genReqId: correlationIdOf,
      ...unreadableCalls,
    }),
  };
}
