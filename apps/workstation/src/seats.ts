import type { Seat } from '@nross/client';
import { api } from '@nross/contracts';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { randomBytes } from 'node:crypto';

/** How long a log-out may keep a key in memory, while the gateway does not answer. */
const patienceSeconds = 5;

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

  /** Forgets the seat's key whatever the gateway says, and throws if it did not confirm the log-out. */
  async logOut(seat: Seat): Promise<void> {
    for (const [secret, one] of this.byCookie) if (one === seat) this.byCookie.delete(secret);
    const timer = setTimeout(() => void seat.close(), patienceSeconds * 1000);
    try {
      await seat.call(api.logOut, {});
    } finally {
      clearTimeout(timer);
      await seat.close();
    }
  }

  /** Logs the chosen seats out, and forgets their keys. */
  async vacate(chosen: (seat: Seat) => boolean): Promise<void> {
    await Promise.allSettled([...this.byCookie.values()].filter(chosen).map((seat) => this.logOut(seat)));
  }

  /** B.4.1: puts away each token that has been pulled, locked or given another password since it was unlocked. */
  async vacateLapsed(among = [...this.byCookie.values()]): Promise<void> {
    for (const seat of among) if (!(await seat.isStillUnlocked())) await this.vacate((one) => one === seat);
  }
}
