import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder in which OpenSSL judges what we make, and makes what we read. */
export class OpenSsl {
  private readonly folder = mkdtempSync(join(tmpdir(), 'nross-pki-'));

  /** `command` is split at spaces. The files are written first, for it to name. */
  run(command: string, files: Record<string, Buffer | { toString(): string }> = {}, program = 'openssl') {
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(this.folder, name), Buffer.isBuffer(content) ? content : content.toString());
    }
    const result = spawnSync(program, command.split(' '), { cwd: this.folder, encoding: 'utf8' });
    if (result.error) throw result.error;
    return { ok: result.status === 0, output: result.stdout + result.stderr };
  }

  /** The file that `command` writes where it says `made`. */
  make(command: string, files: Parameters<OpenSsl['run']>[1] = {}): Buffer {
    const { ok, output } = this.run(command, files);
    if (!ok) throw new Error(output);
    return readFileSync(join(this.folder, 'made'));
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}
