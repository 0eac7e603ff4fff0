import { Controller, HttpCode, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { correlated } from '../runtime/correlation';
import { Operations } from './operations';
import { Passes } from './passes';

/** A service's only route. */
@Controller('operations')
export class OperationsController {
  constructor(
    private readonly passes: Passes,
    private readonly operations: Operations,
  ) {}

  @Post(':name')
  @HttpCode(200)
  call(@Param('name') name: string, @Req() { id, body, headers }: FastifyRequest) {
    return correlated(id, async () => {
      const operation = this.operations.named(name);
      const caller = await this.passes.verify(operation, String(headers['x-nross-pass']));
      return { result: await this.operations.perform(operation, body, caller) };
    });
  }
}
