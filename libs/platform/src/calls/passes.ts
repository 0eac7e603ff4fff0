import { Injectable } from '@nestjs/common';
import { principal, serviceNames, type AnyOperation, type ServiceName } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { decodeJwt, jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import { Context, type Caller } from '../context/context';

const lifetimeSeconds = 30;
const issuerClaim = z.object({ iss: z.enum(serviceNames) });
const claims = z.object({
  exp: z.number(),
  caller: principal
    .extend({ idempotencyKey: z.string().optional(), address: z.string().optional() })
    .optional(),
});

/**
 * A pass lets its bearer call one operation for a few seconds. Only the gateway's may name a person. One that names
 * nobody is the same for every call, so it is signed once and verified once.
 */
@Injectable()
export class Passes {
  private readonly signed = new Map<string, { pass: Promise<string>; renewAt: number }>();
  private readonly verified = new Map<string, number>();

  constructor(private readonly context: Context) {}

  sign(operation: AnyOperation, caller?: Caller): Promise<string> {
    const known = this.signed.get(operation.name);
    if (!caller && known && known.renewAt > Date.now()) return known.pass;
    const pass = new SignJWT({ caller })
      .setProtectedHeader({ alg: 'EdDSA' })
      .setIssuer(this.context.service)
      .setAudience(operation.name)
      .setExpirationTime(`${lifetimeSeconds}s`)
      .sign(this.context.settings.signingKey);
    if (!caller)
      this.signed.set(operation.name, { pass, renewAt: Date.now() + (lifetimeSeconds * 1000) / 3 });
    return pass;
  }

  async verify(operation: AnyOperation, pass = ''): Promise<Caller | undefined> {
    const key = `${operation.name} ${pass}`;
    if ((this.verified.get(key) ?? 0) > Date.now()) return undefined;
    const { caller, exp } = await this.claimsOf(operation, pass);
    if (caller) return caller;
    for (const [other, expiry] of this.verified) if (expiry <= Date.now()) this.verified.delete(other);
    this.verified.set(key, exp * 1000);
    return undefined;
  }

  private async claimsOf(operation: AnyOperation, pass: string) {
    try {
      const { iss } = issuerClaim.parse(decodeJwt(pass));
      const { payload } = await jwtVerify(pass, this.context.settings.peers[iss].publicKey, {
        algorithms: ['EdDSA'],
        issuer: [...callersOf(operation)],
        audience: operation.name,
      });
      return claims.parse(payload);
    } catch {
      throw new Refusal('not-logged-in', 'This call bears no valid pass.', {
        remedy: 'Call the gateway instead.',
      });
    }
  }
}

export function callersOf(operation: AnyOperation): readonly ServiceName[] {
  if (operation.kind === 'lookup') return operation.callers;
  return operation.kind === 'endpoint' ? ['gateway'] : [];
}
