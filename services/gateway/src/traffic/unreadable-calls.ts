import { sendProblem } from '@nross/platform';
import { Refusal } from '@nross/policy';
import type { FastifyReply } from 'fastify';
import { maxHeaderSize, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';

/** Fastify's options for calls that fail before they reach a route, so that these get a problem too. */
export const unreadableCalls = {
  // Any path that Node accepts reaches its route, whose schema names the field.
  routerOptions: { maxParamLength: maxHeaderSize },

  frameworkErrors: (_error: unknown, _request: unknown, reply: FastifyReply): void => {
    const detail = 'The path is not percent-encoded UTF-8.';
    void sendProblem(reply, new Refusal('malformed-input', detail, { field: 'path' }).problem);
  },

  clientErrorHandler: ({ code }: { code: string }, socket: Socket): void => {
    const { problem } =
      code === 'HPE_HEADER_OVERFLOW'
        ? new Refusal('too-large', 'The address and headers are too long.', { field: 'headers' })
        : new Refusal('malformed-input', 'This is not a complete HTTP request.');
    const body = JSON.stringify(problem);
    const head = [
      `HTTP/1.1 ${problem.status} ${String(STATUS_CODES[problem.status])}`,
      'content-type: application/problem+json',
      `content-length: ${Buffer.byteLength(body)}`,
      'connection: close',
    ];
    if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
    socket.destroy();
  },
};
