import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Authentication } from './authentication.service';

/** A call that has been let in, to an endpoint that the gateway answers itself. */
export interface Exchange {
  input: object;
  request: FastifyRequest;
  reply: FastifyReply;
  /** Absent on the endpoints that are open to anyone. */
  authentication?: Authentication | undefined;
}
