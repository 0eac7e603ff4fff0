import { apiPrefix, file, routeOf, type Arguments, type Endpoint, type Output } from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';
import type { IncomingHttpHeaders } from 'node:http';
import { Agent } from 'undici';

export interface Gateway {
  url: string;
  /** The root certificate, as PEM. */
  ca: string;
}

/** A client certificate and its key, as PEM, and the address to connect from. */
export interface Identity {
  key?: string;
  cert?: string;
  localAddress?: string | undefined;
}

export interface RawCall {
  method: string;
  path: string;
  headers?: IncomingHttpHeaders;
  body?: string | Buffer | undefined;
}

export interface RawAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** Calls the gateway over mutual TLS, and keeps its session's cookie. */
export class ApiClient {
  cookie: string | undefined;
  private readonly agent: Agent;

  constructor(
    private readonly gateway: Gateway,
    { localAddress, ...tls }: Identity = {},
  ) {
    // TCP's probes would begin after the gateway has ended the connection, and Wine refuses to set them up.
    this.agent = new Agent({ connect: { ca: gateway.ca, keepAlive: false, ...tls }, localAddress });
  }

  /** Throws the refusal, if there is one. */
  async call<T extends Endpoint>(
    endpoint: T,
    input: Arguments<T>,
    idempotencyKey?: string,
  ): Promise<Output<T>> {
    const { method, path, pathParameters, hasBody } = routeOf(endpoint);
    const fields = input as Record<string, string | undefined>;
    const rest = Object.entries(fields).filter(
      (entry): entry is [string, string] => !pathParameters.includes(entry[0]) && entry[1] !== undefined,
    );
    const filled =
      apiPrefix + path.replace(/{(\w+)}/g, (_, name: string) => encodeURIComponent(String(fields[name])));

    const { status, headers, body } = await this.send({
      method,
      path: hasBody ? filled : `${filled}?${new URLSearchParams(rest).toString()}`,
      headers: {
        'idempotency-key': idempotencyKey,
        'content-type': hasBody ? 'application/json' : undefined,
      },
      body: hasBody ? JSON.stringify(Object.fromEntries(rest)) : undefined,
    });
    if (status >= 400) throw Refusal.from(JSON.parse(body.toString()) as Problem);
    return (endpoint.output === file ? fileOf(headers, body) : JSON.parse(body.toString())) as Output<T>;
  }

  async send({ method, path, headers, body }: RawCall): Promise<RawAnswer> {
    const options = {
      method,
      path,
      body,
      headers: { cookie: this.cookie, ...headers },
      origin: this.gateway.url,
    };
    const answer = await this.agent.request(options).catch((error: unknown) => {
      // A log-out elsewhere ends this certificate's connections, perhaps just as one is taken up again.
      if (method === 'GET' && wasCut(error)) return this.agent.request(options);
      throw error;
    });
    const [cookie] = [answer.headers['set-cookie'] ?? []].flat();
    if (cookie) this.cookie = cookie.split(';')[0];
    return {
      status: answer.statusCode,
      headers: answer.headers,
      body: Buffer.from(await answer.body.arrayBuffer()),
    };
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }
}

const wasCut = (error: unknown) =>
  ['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE'].includes(String((error as NodeJS.ErrnoException).code));

function fileOf(headers: IncomingHttpHeaders, body: Buffer) {
  const [, escapedName = ''] = String(headers['content-disposition']).split("filename*=UTF-8''");
  const mediaType = String(headers['content-type']);
  return { fileName: decodeURIComponent(escapedName), mediaType, base64: body.toString('base64') };
}
