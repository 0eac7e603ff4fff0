import helmet, { type FastifyHelmetOptions } from '@fastify/helmet';
import files from '@fastify/static';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyReply, RouteShorthandOptions } from 'fastify';
import { access, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface SinglePageApp {
  /** What Vite built: `index.html` and `assets/`. */
  folder: string;
  /** The one other origin that its scripts may call. */
  connectsTo?: string;
  route?: RouteShorthandOptions;
}

/**
 * Leaves `nosniff` and `no-referrer`. HSTS would bind every port of the host, and CRLs are served over plain HTTP.
 * The page's policy is set with its nonce.
 */
const everyAnswer = {
  contentSecurityPolicy: false,
  crossOriginOpenerPolicy: false,
  crossOriginResourcePolicy: false,
  originAgentCluster: false,
  strictTransportSecurity: false,
  xDnsPrefetchControl: false,
  xDownloadOptions: false,
  xFrameOptions: false,
  xPermittedCrossDomainPolicies: false,
  xXssProtection: false,
} satisfies FastifyHelmetOptions;

/** A Fastify plugin. Any path under its prefix but outside `assets/` gets the page, whose router takes it from there. */
export async function singlePageApp(
  scope: FastifyInstance,
  { folder, connectsTo, route = {} }: SinglePageApp,
): Promise<void> {
  const [page, assets] = [join(folder, 'index.html'), join(folder, 'assets')];
  await access(page);
  await scope.register(helmet, { ...everyAnswer, enableCSPNonces: true });
  await scope.register(files, {
    root: assets,
    // The plugin's own routes could not be given the options in `route`.
    serve: false,
    // An asset's name holds a hash of its content, so it is never asked for twice.
    acceptRanges: false,
    etag: false,
    lastModified: false,
    setHeaders(reply, path) {
      void reply.header('cache-control', 'max-age=31536000, immutable');
      if (path.endsWith('.js')) void reply.type('text/javascript; charset=utf-8');
    },
  });

  scope.get<{ Params: { '*': string } }>('/*', route, async ({ params: { '*': path } }, reply) => {
    if (!path.startsWith('assets/')) return sendPage(reply, await readFile(page, 'utf8'), connectsTo);
    const name = path.slice('assets/'.length);
    if (!(await readdir(assets)).includes(name)) throw new Refusal('not-found', 'There is no such file.');
    return reply.sendFile(name);
  });
}

function sendPage(reply: FastifyReply, page: string, connectsTo: string | undefined): FastifyReply {
  const nonce = reply.cspNonce.style;
  const directives = {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'", `'nonce-${nonce}'`],
    imgSrc: ["'self'", 'data:'],
    fontSrc: ["'self'"],
    connectSrc: connectsTo ? ["'self'", connectsTo] : ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    frameAncestors: ["'none'"],
  };
  // A policy that an outer hook has put on the reply would win over Helmet's.
  void reply.removeHeader('content-security-policy');
  reply.helmet({ contentSecurityPolicy: { useDefaults: false, directives } });
  return reply
    .type('text/html; charset=utf-8')
    .header('cache-control', 'no-store')
    .send(page.replaceAll('%NONCE%', nonce));
}
