import { gauges, Monitor, PkiServer, startWorkstation, Traffic } from '#product';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { resolve } from 'node:path';

/** Stands for whatever a class is given, and does not use until a call arrives. `known` is found at any depth. */
function standIn(known = {}) {
  const proxy = new Proxy(() => {}, {
    get: (_, key) => (key in known ? known[key] : key === 'then' ? undefined : proxy),
    apply: () => proxy,
  });
  return proxy;
}
const construct = (Class, known) => new Class(...Array.from({ length: Class.length }, () => standIn(known)));

/** The routes that are given to Fastify during a start. No port is opened. */
async function routesOf(server, start) {
  const routes = [];
  const watch = ({ fastify }) => {
    fastify.listen = () => fastify.ready();
    fastify.addHook('onRoute', ({ method, url }) => {
      // Which rarer methods `all` stands for is Fastify's affair.
      for (const one of [method].flat().filter((name) => /^(GET|HEAD|POST|PUT|DELETE|OPTIONS)$/.test(name)))
        routes.push([`${server} route ${one} ${url.replace(/:\w+/g, ':')}`, {}]);
    });
  };
  subscribe('fastify.initialization', watch);
  await start();
  unsubscribe('fastify.initialization', watch);
  return routes;
}

export async function routesOutsideTheApi() {
  const workstation = {
    port: 0,
    gateway: { url: 'https://127.0.0.1' },
    pageFolder: resolve('dist/workstation'),
    tokens: standIn(),
    log: standIn(),
  };
  return [
    ...(await routesOf('pki', () => construct(PkiServer).onModuleInit())),
    ...(await routesOf('monitor', () => new Monitor().listen({}))),
    ...(await routesOf('workstation', () => startWorkstation(workstation))),
  ];
}

export function metrics() {
  const { registry } = new Monitor();
  construct(Traffic, { registry, callsPerMinute: 1, loginsPerMinute: 1, statusCallsPerMinute: 1 });
  return [
    ...Object.entries(gauges).map(([name, [, ...labels]]) => [
      `metric ${name}`,
      { type: 'gauge', labels: ['service', ...labels] },
    ]),
    ...registry
      .getMetricsAsArray()
      .map(({ name, type, labelNames, buckets }) => [
        `metric ${name}`,
        { type, labels: labelNames, buckets },
      ]),
  ];
}
