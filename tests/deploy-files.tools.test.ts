import { afterAll, describe, expect, test } from '@jest/globals';
import { serviceNames } from '@nross/contracts';
import { renewalStates } from '@nross/policy';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse, parseAllDocuments } from 'yaml';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => readFileSync(join(root, file), 'utf8');
const parts = [...serviceNames, 'worker'].sort();

const scratch = mkdtempSync(join(tmpdir(), 'nross-deploy-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function scratchFile(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Runs a tool from tools/install-deploy-checkers.sh, and throws what it said if it fails. */
function run(tool, ...args) {
  const checks = join(root, '.tools/deploy-checks');
  const PATH = [join(checks, 'bin'), join(root, '.tools'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, PYTHONPATH: checks };
  const { error, status, stdout, stderr } = spawnSync(tool, args, { cwd: root, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${tool} failed: ${error?.message ?? stdout + stderr}`);
  return stdout;
}

test('hadolint finds nothing in the Dockerfile', () => {
  expect(run('hadolint', '--failure-threshold', 'style', 'deploy/Dockerfile')).toBe('');
});

describe('Compose', () => {
  test('the file fits the Compose schema', () => {
    const verdict = run('check-jsonschema', '--builtin-schema', 'vendor.compose-spec', 'deploy/compose.yaml');
    expect(verdict).toContain('validation done');
  });
});

describe('Kubernetes', () => {
  const built = [
    read('deploy/kubernetes/namespace.yaml'),
    run('kubectl', 'kustomize', 'deploy/kubernetes/migrate'),
    run('kubectl', 'kustomize', 'deploy/kubernetes'),
  ].join('---\n');
  const objects = parseAllDocuments(built).map((document) => document.toJS());
  const all = (kind) => objects.filter((object) => object.kind === kind);
  const named = (kind, name) => all(kind).find(({ metadata }) => metadata.name === name);

  const selects = ({ matchLabels = {}, matchExpressions = [] }, part) => {
    const { labels } = named('Deployment', part).spec.template.metadata;
    return (
      Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
      matchExpressions.every(({ key, operator, values }) => operator === 'In' && values.includes(labels[key]))
    );
  };
  const selected = (selector) => parts.filter((part) => selects(selector, part));

  test('every object fits its schema in Kubernetes 1.30, the first to have all that they use', () => {
    const verdict = run('kubernetes-validate', '--strict', '-k', '1.30', scratchFile('objects.yaml', built));
    // It only warns of a kind that it does not know.
    expect(verdict.match(/ passed for resource /g)).toHaveLength(objects.length);
  });

  test('every part has two replicas, spread and budgeted, with only its own secrets and the migration’s image', () => {
    expect(all('Deployment').map(({ metadata }) => metadata.name)).toEqual(parts);
    const [{ image }] = named('Job', 'migrate').spec.template.spec.containers;
    for (const part of parts) {
      const { replicas, selector, template } = named('Deployment', part).spec;
      const { containers, volumes, topologySpreadConstraints } = template.spec;
      expect(replicas).toBe(2);
      expect(containers[0].args.slice(0, 2)).toEqual(['serve', part]);
      expect(containers[0].image).toBe(image);
      expect(volumes.flatMap(({ secret }) => secret?.secretName ?? [])).toEqual(
        part === 'certificate-authority' ? [part, 'ca-secret'] : [part],
      );
      expect(selected(selector)).toEqual([part]);
      expect(selected(topologySpreadConstraints[0].labelSelector)).toEqual([part]);
      expect(selected(named('PodDisruptionBudget', part).spec.selector)).toEqual([part]);
    }
  });

  test('each service is reached by its name, and the gateway alone from outside, with the caller’s address', () => {
    expect(all('Service').filter(({ spec }) => spec.clusterIP !== 'None')).toHaveLength(serviceNames.length);
    for (const name of serviceNames) {
      const { selector, type, externalTrafficPolicy } = named('Service', name).spec;
      expect(selected({ matchLabels: selector })).toEqual([name]);
      expect([type, externalTrafficPolicy]).toEqual(
        name === 'gateway' ? ['LoadBalancer', 'Local'] : [undefined, undefined],
      );
    }
  });

  test('each name that Prometheus scrapes resolves to all the replicas of one part', () => {
    const [, { dns_sd_configs: lookups }] = parse(read('deploy/monitoring/prometheus.yml')).scrape_configs;
    const scraped = lookups[0].names.flatMap((host) => {
      const { metadata, spec } = named('Service', host.split('.')[0]);
      expect(host).toBe(`${metadata.name}.${metadata.namespace}.svc.cluster.local`);
      expect(spec).toMatchObject({ clusterIP: 'None', publishNotReadyAddresses: true });
      return selected({ matchLabels: spec.selector });
    });
    expect(scraped.sort()).toEqual(parts);
  });

  test('the network policies let each part be called only by those that need it', () => {
    const callers = (part, port) =>
      all('NetworkPolicy')
        .filter(({ spec }) => selects(spec.podSelector, part))
        .flatMap(({ spec }) => spec.ingress)
        .filter(({ ports }) => ports?.some((open) => open.port === port) ?? true)
        .flatMap(
          ({ from }) =>
            from?.flatMap(({ podSelector, namespaceSelector }) =>
              namespaceSelector ? Object.values(namespaceSelector.matchLabels) : selected(podSelector),
            ) ?? 'anyone',
        )
        .sort();
    expect(Object.fromEntries(parts.map((part) => [part, callers(part, 8443)]))).toEqual({
      gateway: ['anyone'],
      identity: ['certificate-authority', 'gateway', 'notifications', 'requests'],
      'certificate-authority': ['gateway'],
      profiles: ['gateway', 'requests'],
      requests: ['gateway'],
      audit: ['gateway'],
      notifications: ['gateway'],
      worker: [],
    });
    expect(callers('gateway', 8444)).toEqual(['anyone']);
    for (const part of parts) expect(callers(part, 8445)).toEqual(['monitoring']);
  });
});

describe('monitoring', () => {
  const alerts = parse(read('deploy/monitoring/alerts.yml'))
    .groups.flatMap(({ rules }) => rules)
    .filter(({ alert }) => alert);
  const { panels } = JSON.parse(read('deploy/monitoring/renewals-dashboard.json'));

  test('promtool accepts the configuration and its rules', () => {
    const verdict = run('promtool', 'check', 'config', '--lint-fatal', 'deploy/monitoring/prometheus.yml');
    expect(verdict).toMatch(/SUCCESS: \d+ rules found/);
  });

  test('promtool shows that every alert fires, and that none does on healthy data', () => {
    const fired = parse(read('deploy/monitoring/alerts.test.yml'))
      .tests.flatMap((scenario) => scenario.alert_rule_test ?? [])
      .filter((check) => check.exp_alerts.length > 0)
      .map((check) => check.alertname);
    expect(new Set(fired)).toEqual(new Set(alerts.map(({ alert }) => alert)));
    expect(run('promtool', 'test', 'rules', 'deploy/monitoring/alerts.test.yml')).toContain('SUCCESS');
  });

  test('the dashboard’s queries count each renewal and task once, though two replicas report it', () => {
    // Every band of a state has the same count, a power of ten, so a sum's digits tell which states it took.
    const bands = ['expired', '0-7', '8-14', '15-30', '31-60', '61+'];
    const gauges = [
      ...renewalStates.flatMap((state, power) =>
        bands.map((band) => [`nross_renewals{state="${state}",days_left="${band}",`, 10 ** power]),
      ),
      ['nross_open_tasks{step="evaluate",', 7],
      ['nross_overdue_tasks{', 3],
    ];
    const total = (value) => [{ labels: '{}', value }];
    const byState = Object.entries({
      due: 60,
      'in-progress': 600,
      'awaiting-pickup': 6000,
      expired: 60000,
    }).map(([state, value]) => ({ labels: `{state="${state}"}`, value }));
    const expected = {
      'Pending renewals': total(66660),
      'A week or less left': total(110),
      'Expired, not revoked': total(60000),
      'Overdue tasks, of all requests': total(3),
      'Pending, by state': byState,
      'Pending, by days left': total(11110),
      'Open tasks of all requests, by step': [{ labels: '{step="evaluate"}', value: 7 }],
      'Pending, over time': byState,
    };
    const scenario = {
      interval: '1m',
      input_series: gauges.flatMap(([start, value]) =>
        ['a', 'b'].map((replica) => ({ series: `${start}instance="${replica}"}`, values: `${value}` })),
      ),
      promql_expr_test: panels.flatMap(({ title, targets }) =>
        targets.map(({ expr }) => ({ expr, eval_time: '0m', exp_samples: expected[title] })),
      ),
    };
    expect(panels.map(({ title }) => title)).toEqual(Object.keys(expected));
    const file = scratchFile('dashboard.test.yml', JSON.stringify({ tests: [scenario] }));
    expect(run('promtool', 'test', 'rules', file)).toContain('SUCCESS');
  });
});
