import { startKafka, startPostgres, startTemporal } from '@nross/local-servers';
import { spawn } from 'node:child_process';
import { chownSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { query } from '../support/insides';
import { eventually } from '../support/sandbox';

const [postgresPort, temporalPort, temporalTlsPort, kafkaTlsPort, kafkaPort, controllerPort] = [
  0, 1, 2, 3, 4, 5,
].map((n) => 24_100 + n);
const secret = 'made-up-secret';

/**
 * PostgreSQL, Temporal and Kafka as an operator would be given them: each behind TLS, and each with credentials.
 * Temporal's development server has neither, so nginx stands in front of it, and asks for a certificate and a key.
 */
export class OutsideServers {
  running = {};
  temporalAddress = `127.0.0.1:${temporalPort}`;

  constructor(bench) {
    this.bench = bench;
    bench.outsideAuthority('servers-ca');
    for (const name of ['server', 'client']) {
      bench.must(
        `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 300 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt ` +
          '-CA servers-ca.crt -CAkey servers-ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1,DNS:localhost',
      );
    }
    const tls = { caFile: bench.path('servers-ca.crt') };
    this.settings = {
      postgres: `postgres://operator:${secret}@127.0.0.1:${postgresPort}/postgres`,
      postgresTls: tls,
      temporal: `localhost:${temporalTlsPort}`,
      temporalTls: { ...tls, certificateFile: bench.path('client.crt'), keyFile: bench.path('client.key') },
      temporalApiKey: secret,
      kafka: [`127.0.0.1:${kafkaTlsPort}`],
      kafkaTls: tls,
      kafkaSasl: { mechanism: 'plain', username: 'nross', password: secret },
    };
  }

  async startAll() {
    this.startNginx();
    await Promise.all(['postgresql', 'temporal', 'kafka'].map((name) => this.start(name)));

    const { url } = this.running.postgresql;
    const cluster = this.bench.path('servers/postgresql/cluster');
    const files = {
      'server.crt': this.bench.read('server.crt'),
      'server.key': this.bench.read('server.key'),
      'pg_hba.conf':
        'host all postgres 127.0.0.1/32 scram-sha-256\nhostssl all all 127.0.0.0/8 scram-sha-256',
    };
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(cluster, name), content, { mode: 0o600 });
      chownSync(join(cluster, name), statSync(cluster).uid, statSync(cluster).gid);
    }
    // Like a managed server's administrator, it is no superuser.
    await query(url, `CREATE ROLE operator LOGIN CREATEDB CREATEROLE PASSWORD '${secret}'`);
    await query(url, 'ALTER SYSTEM SET ssl = on');
    await query(url, 'SELECT pg_reload_conf()');
  }

  async start(name) {
    const at = (port) => ({ dataDir: this.bench.path('servers'), port, progress: () => undefined });
    const start = {
      postgresql: () => startPostgres(at(postgresPort)),
      temporal: () => startTemporal(at(temporalPort)),
      kafka: () => startKafka({ ...at(kafkaPort), controllerPort, overrides: this.kafkaSettings() }),
    }[name];
    // PostgreSQL does not start until the backends of the one that was killed have gone.
    this.running[name] = await eventually(start, 60);
  }

  async kill(name, { loseData = false } = {}) {
    process.kill(-Number.parseInt(readdirSync(this.bench.path(`servers/run/${name}`))[0]), 'SIGKILL');
    await this.running[name].crashed;
    await this.running[name].stop();
    if (loseData) rmSync(this.bench.path(`servers/${name}`), { recursive: true });
  }

  sql(text, values) {
    return query(this.running.postgresql.url.replace(/postgres$/, 'nross'), text, values);
  }

  async stop() {
    this.nginx?.kill();
    await Promise.all(Object.values(this.running).map((server) => server.stop()));
  }

  kafkaSettings() {
    this.bench.write({ 'server.pem': `${this.bench.read('server.key')}${this.bench.read('server.crt')}` });
    const listeners = `PLAINTEXT://127.0.0.1:${kafkaPort},SASL_SSL://127.0.0.1:${kafkaTlsPort}`;
    return `
      listeners=${listeners},CONTROLLER://127.0.0.1:${controllerPort}
      advertised.listeners=${listeners}
      listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL
      sasl.enabled.mechanisms=PLAIN
      listener.name.sasl_ssl.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_nross="${secret}";
      ssl.keystore.type=PEM
      ssl.keystore.location=${this.bench.path('server.pem')}`;
  }

  startNginx() {
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (name) => `${name}_temp_path ${name};`,
    );
    this.bench.write({
      'nginx.conf': `
        daemon off; master_process off; pid nginx.pid; events {}
        http {
          access_log off; ${temporary.join(' ')}
          server {
            listen 127.0.0.1:${temporalTlsPort} ssl http2;
            ssl_certificate server.crt; ssl_certificate_key server.key;
            ssl_client_certificate servers-ca.crt; ssl_verify_client on;
            keepalive_requests 1000000; grpc_read_timeout 120s;
            if ($http_authorization != "Bearer ${secret}") { return 401; }
            location / { grpc_pass ${this.temporalAddress}; }
          }
        }`,
    });
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    this.nginx = spawn('nginx', ['-p', this.bench.folder, '-c', 'nginx.conf', '-e', 'nginx.log'], {
      env,
      stdio: 'ignore',
    });
  }
}
