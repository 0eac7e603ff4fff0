import { principal, serviceNames, type AnyOperation, type ServiceName } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { decodeJwt, jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import type { Context } from '../context';
import type { Caller } from '../handlers';

const lifetime = '30s';
const issuerClaim = z.object({ iss: z.enum(serviceNames) });
const callerClaim = z.object({
  caller: principal.extend({ idempotencyKey: z.string().optional() }).optional(),
});

/** A pass lets its bearer call one operation for a few seconds. Only the gateway's may name a person. */
export function signPass(context: Context, operation: AnyOperation, caller?: Caller): Promise<string> {
  return new SignJWT({ caller })
    .setProtectedHeader({ alg: 'EdDSA' })
    .setIssuer(context.service)
    .setAudience(operation.name)
    .setExpirationTime(lifetime)
    .sign(context.settings.signingKey);
}

export async function verifyPass(
  context: Context,
  operation: AnyOperation,
  pass = '',
): Promise<Caller | undefined> {
  try {
    const { iss } = issuerClaim.parse(decodeJwt(pass));
    const { payload } = await jwtVerify(pass, context.settings.peers[iss].publicKey, {
      algorithms: ['EdDSA'],
      issuer: [...callersOf(operation)],
      audience: operation.name,
    });
    return callerClaim.parse(payload).caller;
  } catch {
    throw new Refusal('not-logged-in', 'This call bears no valid pass.', {
      remedy: 'Call the gateway instead.',
    });
  }
}

function callersOf(operation: AnyOperation): readonly ServiceName[] {
  if (operation.kind === 'lookup') return operation.callers;
  return operation.kind === 'endpoint' ? ['gateway'] : [];
}
