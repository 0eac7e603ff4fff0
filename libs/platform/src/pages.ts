import { Refusal } from '@nross/policy';
import type { FastifyReply } from 'fastify';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

const mediaTypes: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A built single-page application, held in memory: one page, and the assets that it names. */
export class Pages {
  private readonly page: string;
  private readonly assets: Map<string, Buffer>;

  /** `connectsTo` is the one other origin that its scripts may call. */
  constructor(
    folder: string,
    private readonly connectsTo = '',
  ) {
    this.page = readFileSync(join(folder, 'index.html'), 'utf8');
    this.assets = new Map(
      readdirSync(join(folder, 'assets')).map((name) => [name, readFileSync(join(folder, 'assets', name))]),
    );
  }

  /** Any path outside `assets/` gets the page, whose router takes it from there. */
  send(path: string, reply: FastifyReply): FastifyReply {
    void reply.headers({ 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' });
    if (!path.startsWith('assets/')) return this.sendPage(reply);
    const asset = this.assets.get(path.slice('assets/'.length));
    if (!asset) throw new Refusal('not-found', 'There is no such file.');
    // An asset's name holds a hash of its content.
    return reply
      .type(mediaTypes[extname(path)] ?? 'application/octet-stream')
      .header('cache-control', 'max-age=31536000, immutable')
      .send(asset);
  }

  private sendPage(reply: FastifyReply): FastifyReply {
    const nonce = randomBytes(16).toString('base64');
    const policy = [
      "default-src 'none'",
      "script-src 'self'",
      `style-src 'self' 'nonce-${nonce}'`,
      "img-src 'self' data:",
      "font-src 'self'",
      `connect-src 'self' ${this.connectsTo}`.trim(),
      "base-uri 'none'",
      "form-action 'self'",
      "frame-ancestors 'none'",
    ];
    return reply
      .type('text/html; charset=utf-8')
      .headers({ 'content-security-policy': policy.join('; '), 'cache-control': 'no-store' })
      .send(this.page.replaceAll('%NONCE%', nonce));
  }
}
