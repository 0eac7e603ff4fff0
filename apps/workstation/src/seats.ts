import type { Seat } from '@nross/client';
import { api } from '@nross/contracts';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { randomBytes } from 'node:crypto';

/** The unlocked tokens. Each serves only the browser that unlocked it, and its session's cookie never leaves here. */
export class Seats {
  private readonly byCookie = new Map<string, Seat>();
  private readonly cookie: string;

  constructor(port: number) {
    // Browsers share cookies between the ports of one host.
    this.cookie = `nross-seat-${port}`;
  }

  of({ cookies }: FastifyRequest): Seat | undefined {
    return this.byCookie.get(cookies[this.cookie] ?? '');
  }

  async give(seat: Seat, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const previous = this.of(request);
    await this.vacate((one) => one === previous);
    const secret = randomBytes(32).toString('base64url');
    this.byCookie.set(secret, seat);
    void reply.setCookie(this.cookie, secret, { path: '/', httpOnly: true, sameSite: 'strict' });
  }

  /** Logs the chosen seats out, and forgets their keys. */
  async vacate(chosen: (seat: Seat) => boolean): Promise<void> {
    for (const [secret, seat] of [...this.byCookie].filter(([, one]) => chosen(one))) {
      this.byCookie.delete(secret);
      await seat.call(api.logOut, {}).catch(() => undefined);
      await seat.close();
    }
  }
}
