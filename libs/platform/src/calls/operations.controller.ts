import { Body, Controller, Headers, HttpCode, Param, Post } from '@nestjs/common';
import { Context } from '../context';
import { Operations } from './operations';
import { verifyPass } from './passes';

/** A service's only route. */
@Controller('operations')
export class OperationsController {
  constructor(
    private readonly context: Context,
    private readonly operations: Operations,
  ) {}

  @Post(':name')
  @HttpCode(200)
  async call(@Param('name') name: string, @Body() input: unknown, @Headers('x-nross-pass') pass?: string) {
    const operation = this.operations.named(name);
    const caller = await verifyPass(this.context, operation, pass);
    return { result: await this.operations.perform(operation, input, caller) };
  }
}
