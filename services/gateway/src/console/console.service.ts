import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Refusal } from '@nross/policy';
import { singlePageApp } from '@nross/serving';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { GatewaySettings } from '../settings/gateway-settings';

/** Serves the console. Its files hold no data, and someone without an e-token needs them to be told so. */
@Injectable()
export class ConsoleService {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly settings: GatewaySettings,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.host.httpAdapter.getInstance<FastifyInstance>().register(singlePageApp, {
      folder: this.settings.consoleFolder,
      connectsTo: this.settings.workstationUrl,
      route: { config: { permission: 'anyone' }, preHandler: refuseUnknownApiPath },
    });
  }
}

function refuseUnknownApiPath(
  { params }: FastifyRequest,
  _: unknown,
  done: (refusal?: Refusal) => void,
): void {
  const path = (params as { '*': string })['*'];
  done(/^api(\/|$)/.test(path) ? new Refusal('not-found', 'There is no such route.') : undefined);
}
