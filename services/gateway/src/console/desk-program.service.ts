import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { deskArchives } from '@nross/contracts';
import { ignoreMissing } from '@nross/files';
import { Refusal } from '@nross/policy';
import type { FastifyInstance } from 'fastify';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { GatewaySettings } from '../settings/gateway-settings';

const served = Object.values(deskArchives).flatMap((name) => [name, `${name}.sha256`]);

/** Serves the kit's installer (B.4.5.1.2.3). A desk needs it before anyone can log in there. */
@Injectable()
export class DeskProgramService {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly settings: GatewaySettings,
  ) {}

  onApplicationBootstrap(): void {
    const server = this.host.httpAdapter.getInstance<FastifyInstance>();
    const route = { config: { permission: 'anyone' } } as const;
    server.get<{ Params: { file: string } }>('/desk/:file', route, async ({ params: { file } }, reply) => {
      if (!served.includes(file))
        throw new Refusal('not-found', `There is no such file. These are served: ${served.join(', ')}.`);
      const path = join(this.settings.deskFolder, file);
      const found = await stat(path).catch(ignoreMissing);
      if (!found)
        throw new Refusal('not-found', 'The desk program has not been built for this installation.', {
          remedy:
            'Ask BTr for it. Its operator runs “npm run build:desk” in a checkout, and copies the archives and their checksums into the installation’s dist/desk.',
        });
      return reply
        .type(file.endsWith('.sha256') ? 'text/plain; charset=utf-8' : 'application/octet-stream')
        .headers({ 'content-length': found.size, 'content-disposition': `attachment; filename="${file}"` })
        .send(createReadStream(path));
    });
  }
}
