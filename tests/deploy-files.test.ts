import { describe, expect, test } from '@jest/globals';
import { serviceNames } from '@nross/contracts';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const read = (file) => readFileSync(new URL(`../${file}`, import.meta.url), 'utf8');
const parts = [...serviceNames, 'worker'].sort();

describe('Compose', () => {
  const { services, secrets } = parse(read('deploy/compose.yaml'), { merge: true });

  test('every part has two replicas and only its own secrets, and waits for the migration', () => {
    expect(Object.keys(services).sort()).toEqual([...parts, 'migrate'].sort());
    for (const part of parts) {
      expect(services[part]).toMatchObject({
        command: `serve ${part} --config /run/secrets/${part} --listen 0.0.0.0`,
        deploy: { replicas: 2 },
        depends_on: { migrate: { condition: 'service_completed_successfully' } },
        secrets: part === 'certificate-authority' ? [part, 'ca-secret'] : [part],
      });
      expect(secrets[part].file).toBe(`\${NROSS_CONFIG:?}/${part}.json`);
    }
    expect(parts.filter((part) => services[part].ports)).toEqual(['gateway']);
  });
});

describe('monitoring', () => {
  const page = read('docs/alerts.md');
  const alerts = parse(read('deploy/monitoring/alerts.yml'))
    .groups.flatMap(({ rules }) => rules)
    .filter(({ alert }) => alert);
  const { panels } = JSON.parse(read('deploy/monitoring/renewals-dashboard.json'));

  test('every part is scraped under Compose, and missed when it is down', () => {
    const [compose] = parse(read('deploy/monitoring/prometheus.yml')).scrape_configs;
    const { expr } = alerts.find(({ alert }) => alert === 'NrossPartDown');
    expect(compose.dns_sd_configs[0].names.sort()).toEqual(parts);
    expect(expr.match(/(?<=part=")[^"]+/g).sort()).toEqual(parts);
  });

  test('docs/alerts.md has a row for every alert, with its severity, and for no other', () => {
    const rows = [...page.matchAll(/^\| `(Nross\w+)` +\| (\w+)/gm)].map(([, name, severity]) => [
      name,
      severity,
    ]);
    expect(rows).toEqual(alerts.map(({ alert, labels }) => [alert, labels.severity]));
  });

  test('docs/alerts.md has a row for every metric that an alert or the dashboard uses', () => {
    const used = [...alerts, ...panels.flatMap(({ targets }) => targets)]
      .flatMap(({ expr }) => expr.match(/nross_\w+/g) ?? [])
      .map((metric) => metric.replace(/_(bucket|count|sum)$/, ''));
    expect(used.length).toBeGreaterThan(20);
    expect(used.filter((metric) => !page.includes(`| \`${metric}\` `))).toEqual([]);
  });
});
