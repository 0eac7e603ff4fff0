import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { problemOf, refusalIn, sendProblem, type Log } from '@nross/serving';
import type { FastifyReply } from 'fastify';
import { correlated } from '../runtime/correlation';

export { problemOf, refusalIn, sendProblem };

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    void sendProblem(
      reply,
      correlated(reply.request.id, () => problemOf(error, this.log)),
    );
  }
}
