import { Module } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { correlationIdOf, type ServiceDefinition } from '@nross/platform';
import { constants } from 'node:crypto';
import { ApiModule } from './api/api.module';
import { ConsoleModule } from './console/console.module';
import { PkiModule } from './pki/pki.module';
import type { GatewaySettings } from './settings/gateway-settings';
import { SettingsModule } from './settings/settings.module';
import { unreadableCalls } from './traffic/unreadable-calls';

@Module({ imports: [ApiModule, ConsoleModule, PkiModule] })
class AppModule {}

export function gateway(settings: GatewaySettings): ServiceDefinition {
  // A bad certificate is let through the handshake, so that its holder can be told what is wrong with it.
  const tls = {
    ...settings.tls,
    requestCert: true,
    rejectUnauthorized: false,
    minVersion: 'TLSv1.2',
    // B.4.1: a resumed session needs no key. Node keeps no sessions itself, so without tickets none resumes.
    secureOptions: constants.SSL_OP_NO_TICKET,
  } as const;
  return {
    name: 'gateway',
    module: { module: AppModule, imports: [SettingsModule.forRoot(Object.assign({}, settings, { tls }))] },
    entities: [],
    server: new FastifyAdapter({
      https: tls,
      bodyLimit: 1024 * 1024,
      requestTimeout: 120_000,
      forceCloseConnections: true,
      exposeHeadRoutes: false,
      genReqId: correlationIdOf,
      ...unreadableCalls,
    }),
  };
}
