import type { Endpoint, Permission } from '@nross/contracts';
import {
  describeRoles,
  holdsAny,
  passwordAllowsWork,
  Refusal,
  tokenPasswordAllowsWork,
  type Verdict,
} from '@nross/policy';
import type { FastifyRequest, RouteOptions } from 'fastify';
import type { Authentication } from './authentication.service';

declare module 'fastify' {
  interface FastifyContextConfig {
    permission?: Permission;
  }
}

/** Deny by default: the gateway does not start with a route that has not said who may call it. */
export function requirePermission({ url, config }: Pick<RouteOptions, 'url' | 'config'>): void {
  if (!config?.permission) throw new Error(`The route ${url} declares no permission.`);
}

export function permits(
  { permission }: Endpoint,
  { principal, password, tokenPassword }: Authentication,
): Verdict {
  if (permission === 'anyone' || permission === 'session') return undefined;
  const held = tokenPasswordAllowsWork(tokenPassword) ?? passwordAllowsWork(password);
  if (permission === 'user' || holdsAny(principal, permission)) return held;
  return held ?? new Refusal('wrong-role', `This is for the ${describeRoles(permission)}.`);
}

/** A browser says where a call comes from, and sends the e-token and perhaps the cookie wherever it comes from. */
export function sameSite({ method, headers }: FastifyRequest): Verdict {
  const site = headers['sec-fetch-site'];
  const foreign = site
    ? site !== 'same-origin' && site !== 'none'
    : headers.origin && headers.origin !== `https://${String(headers.host)}`;
  return method !== 'GET' && foreign
    ? new Refusal('cross-site', 'Another site may not act in your name.')
    : undefined;
}
