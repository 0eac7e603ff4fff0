import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Pages } from '@nross/platform';
import { Refusal } from '@nross/policy';
import type { FastifyInstance } from 'fastify';
import { GatewaySettings } from './gateway-settings';

/** Serves the console. Its files hold no data, and someone without an e-token needs them to be told so. */
@Injectable()
export class ConsoleRoutes {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly settings: GatewaySettings,
  ) {}

  onApplicationBootstrap(): void {
    const pages = new Pages(this.settings.consoleFolder, this.settings.workstationUrl);
    const server = this.host.httpAdapter.getInstance<FastifyInstance>();
    server.get<{ Params: { '*': string } }>(
      '/*',
      { config: { permission: 'anyone' } },
      ({ params: { '*': path } }, reply) => {
        if (/^api(\/|$)/.test(path)) throw new Refusal('not-found', 'There is no such route.');
        return pages.send(path, reply);
      },
    );
  }
}
