import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileCache, nrossFile } from './nross-process';

export const softHsm = '/usr/lib/softhsm/libsofthsm2.so';
const pkilint = fileURLToPath(new URL('../../.tools/pkilint', import.meta.url));

/** A folder in which to run `nross`, and the tools that judge its work, with SoftHSM2 tokens of its own. */
export class Workbench {
  folder = mkdtempSync(join(tmpdir(), 'nross-bench-'));
  env = {
    ...process.env,
    SOFTHSM2_CONF: this.path('softhsm2.conf'),
    PKCS11_MODULE_PATH: softHsm,
    PYTHONPATH: pkilint,
    NODE_COMPILE_CACHE: compileCache,
  };

  constructor() {
    mkdirSync(this.path('hsm'));
    this.write({ 'softhsm2.conf': `directories.tokendir = ${this.path('hsm')}\nlog.level = ERROR\n` });
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) writeFileSync(this.path(name), content);
  }

  read(name) {
    return readFileSync(this.path(name));
  }

  /** `command` is split at spaces, and `more` is passed word for word. `secrets` go to standard input, one on each line. */
  run(command, { more = [], secrets = [], env = {} } = {}) {
    const [program, ...words] = command.split(' ');
    const [file, first] = program === 'nross' ? [process.execPath, [nrossFile]] : [program, []];
    const options = {
      cwd: this.folder,
      env: { ...this.env, ...env },
      input: secrets.join('\n'),
      encoding: 'utf8',
      timeout: 230_000,
    };
    const { status, stdout, stderr, error } = spawnSync(file, [...first, ...words, ...more], options);
    if (error && error.code !== 'EPIPE') throw error;
    return { status, stdout, output: stdout + stderr };
  }

  /** What a command prints. Fails if the command does. */
  must(command, options) {
    const { status, stdout, output } = this.run(command, options);
    if (status !== 0) throw new Error(`${command}\n${output}`);
    return stdout;
  }

  async download(name, url) {
    const response = await fetch(url, { headers: { connection: 'close' } });
    if (!response.ok) throw new Error(`${url}: ${response.status}`);
    this.write({ [name]: Buffer.from(await response.arrayBuffer()) });
  }

  /** pkilint's errors and warnings about a `certificate`, a `crl` or an `ocsp` response. */
  lint(kind, name) {
    const tool = {
      certificate: 'lint_pkix_cert lint',
      crl: 'lint_crl lint -t CRL -p PKIX',
      ocsp: 'lint_ocsp_response lint',
    }[kind];
    const { status, output } = this.run(`python3 -W ignore -m pkilint.bin.${tool} -s WARNING ${name}`);
    return status === 0 ? output.trim() : `${name}: ${output}`;
  }

  /** Makes a CA that is not ours, as `NAME.crt` and `NAME.key`. */
  outsideAuthority(name) {
    const extensions =
      '-addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign,cRLSign';
    this.must(
      `openssl req -x509 -newkey rsa:2048 -nodes -utf8 -days 7000 -keyout ${name}.key -out ${name}.crt ${extensions} -subj`,
      { more: [`/C=PH/O=Ingatang-Yaman ng Las Piñas/CN=${name}`] },
    );
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** The values of lines such as `E-token password: …`, by their labels. */
export const labelled = (text) =>
  Object.fromEntries([...text.matchAll(/^ *([^:\n]+): (\S+)$/gm)].map(([, label, value]) => [label, value]));
