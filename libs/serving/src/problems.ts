import { Refusal, type Problem } from '@nross/policy';
import type { FastifyError, FastifyReply } from 'fastify';
import type { Log } from './json-log';

/** Our own refusal, or the framework's put in our terms. Nothing for a fault. */
export function refusalIn(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  // Fastify's errors have a `statusCode`, and Nest's a `getStatus`.
  const framework = error as Partial<FastifyError & { getStatus(): number }> | null | undefined;
  const status = framework?.getStatus?.() ?? framework?.statusCode;
  return status && status < 500 ? refusalOfFramework(status, error as Error) : undefined;
}

function refusalOfFramework(status: number, error: Error): Refusal {
  const field = 'body';
  switch (status) {
    case 404:
      return new Refusal('not-found', 'There is no such route.');
    case 413:
      return new Refusal('too-large', 'The body is larger than this route accepts.', { field });
    case 415:
      return new Refusal('unsupported-type', 'The body must be application/json.', { field });
    default:
      return new Refusal('malformed-input', error.message, { field });
  }
}

/** What a caller is told of an error. The particulars of an unexpected one go to the log alone. */
export function problemOf(error: unknown, log: Log): Problem {
  const refusal = refusalIn(error);
  if (refusal) return refusal.problem;
  log.error({ err: error }, 'A call failed');
  return isOutage(error)
    ? new Refusal('unavailable', 'The database cannot be reached.').problem
    : new Refusal('internal-error', 'The cause is in the service’s log.').problem;
}

/** A socket error, or one of PostgreSQL's classes for lost connections (08) and shutdowns (57). */
function isOutage(error: unknown): boolean {
  const { code = '', message = '', name } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  // The driver gives no code when a connection is cut, or cannot be had in time.
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|08|57)/.test(code) ||
    /^(Connection terminated|timeout exceeded when trying to connect)/.test(message) ||
    // TypeORM's, known by name so that the workstation need not load it.
    name === 'QueryRunnerAlreadyReleasedError'
  );
}

export function sendProblem(reply: FastifyReply, problem: Problem): FastifyReply {
  if (problem.clause) void reply.header('x-nross-clause', problem.clause);
  return reply
    .status(problem.status)
    .type('application/problem+json')
    .header('x-nross-code', problem.code)
    .send(problem);
}
