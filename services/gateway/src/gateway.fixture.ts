import { afterAll } from '@jest/globals';
import { api, apiPrefix, rateLimits, sessionCookie, type Output, type lookups } from '@nross/contracts';
import { createRootCertificate, createServerCertificate, generateKey, keySigner } from '@nross/pki';
import { addDays, Refusal, type Role } from '@nross/policy';
import { holderOf, useService, type ServiceOptions } from '@nross/testing';
import type { FastifyInstance, InjectOptions } from 'fastify';
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';
import { gateway } from './app.module';
import { ConnectionsService } from './connections/connections.service';
import { GatewaySettings } from './settings/gateway-settings';

type Authentication = Output<typeof lookups.authenticate>;

/** Where calls come from. */
export const from = { desk: '192.0.2.1', otherDesk: '192.0.2.2', proxy: '192.0.2.3', noToken: '192.0.2.4' };

/** `inject` makes no handshake, so each address stands for the certificate that its machine would offer. */
class WithoutHandshake extends ConnectionsService {
  override peerOf(socket: Socket): string {
    if (socket instanceof TLSSocket) return super.peerOf(socket);
    const { remoteAddress } = socket;
    return remoteAddress === from.noToken ? '' : `certificate of ${String(remoteAddress)}`;
  }
}

/** Signed by its own key, and good for 400 days. */
export async function newCertificate(commonName = 'gateway.example') {
  const [key, notBefore] = [await generateKey('p-256'), new Date()];
  const [signer, validity] = [keySigner(key), { notBefore, notAfter: addDays(notBefore, 400) }];
  const name = { commonName, organization: 'Made-up Treasury' };
  const root = await createRootCertificate({ name, signer, validity });
  // TLS 1.2 refuses a root's own key usages.
  const url = 'http://gateway.example/';
  const certificate = await createServerCertificate(
    { signer, certificate: root },
    {
      hosts: [name.commonName],
      publicKey: root.publicKey,
      validity,
      urls: { caIssuers: url, crl: url, ocsp: url },
    },
  );
  return { key: key.export({ type: 'pkcs8', format: 'pem' }).toString(), cert: certificate.toString() };
}

/** Unless a test says otherwise, the owner of an endpoint answers a valid call only with this refusal. */
export const reached = 'The call reached its owner.';
const owners = Object.fromEntries(
  Object.keys(api).map((name) => [name, () => Promise.reject(new Refusal('not-found', reached))]),
);

/** The gateway, in front of an identity service that knows only the sessions that the test opens. */
export function useGateway({
  peers,
  limits,
  each,
  policy,
  proxyFingerprints = [`certificate of ${from.proxy}`],
}: Pick<ServiceOptions, 'peers' | 'policy'> & {
  limits?: object;
  each?: boolean;
  proxyFingerprints?: string[];
} = {}) {
  const consoleFolder = mkdtempSync(join(tmpdir(), 'nross-console-'));
  mkdirSync(join(consoleFolder, 'assets'));
  writeFileSync(join(consoleFolder, 'index.html'), 'The console');
  const deskFolder = join(consoleFolder, 'desk');
  afterAll(() => rmSync(consoleFolder, { recursive: true }));

  const sessions = new Map<string | undefined, Authentication>();
  /** As Fastify was given them. */
  const routes = new Set<string>();

  async function define() {
    const definition = gateway({
      tls: await newCertificate(),
      root: (await newCertificate('root.example')).cert,
      proxyIssuers: [(await newCertificate('proxy-ca')).cert],
      pki: { host: '127.0.0.1', port: 0 },
      proxyFingerprints,
      consoleFolder,
      deskFolder,
      limits: rateLimits.parse(limits ?? {}),
      sandbox: false,
      workstationUrl: 'http://127.0.0.1:7400',
    });
    const server = definition.server?.getInstance<FastifyInstance>();
    server?.addHook('onRoute', ({ method, url }) => void routes.add(`${String(method)} ${url}`));
    return definition;
  }

  const service = useService(define, {
    each,
    policy,
    migrations: [],
    peers: {
      ...owners,
      authenticate: ({ sessionToken }) =>
        sessions.get(sessionToken) ?? Promise.reject(new Refusal('not-logged-in', 'There is no session.')),
      closeSession: () => ({}),
      registerGatewayCertificate: () => ({}),
      ...peers,
    },
    override: (builder) =>
      builder.overrideProvider(ConnectionsService).useFactory({
        factory: (settings: GatewaySettings) => new WithoutHandshake(settings),
        inject: [GatewaySettings],
      }),
  });

  /** Calls a route of the API, such as `GET /users`, from a desk with an e-token. */
  function send(route: string, options: InjectOptions = {}) {
    const [method, path = ''] = route.split(' ') as [InjectOptions['method'], string?];
    return service.app.inject({ method, url: apiPrefix + path, remoteAddress: from.desk, ...options });
  }

  function logIn(role: Role, particulars: Partial<Authentication> = {}) {
    const token = randomUUID();
    const session = {
      principal: holderOf(role),
      password: 'current',
      withinHours: true,
      ...particulars,
    } as const;
    sessions.set(token, session);
    return {
      ...session.principal,
      token,
      end: () => sessions.delete(token),
      send: (route: string, { headers, ...options }: InjectOptions = {}) =>
        send(route, { ...options, headers: { cookie: `${sessionCookie}=${token}`, ...headers } }),
    };
  }

  return { service, deskFolder, routes, send, logIn };
}

/** The code of a refusal, or else the status. */
export const outcomeOf = ({
  headers,
  statusCode,
}: {
  headers: Record<string, unknown>;
  statusCode: number;
}) => headers['x-nross-code'] ?? statusCode;
