import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { eventually } from '../../support/sandbox';

/** A display of the test's own, and the programs on it. A browser asks for a token's password only in a real window. */
export class Screen {
  running = new Set();

  constructor(env) {
    this.env = env;
  }

  async switchOn() {
    const words = ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp'];
    const [number] = await once(this.start('Xvfb', words).child.stdout, 'data');
    this.env = { ...this.env, DISPLAY: `:${String(number).trim()}` };
    this.start('openbox', []);
    await eventually(() => this.xdotool('get_desktop'));
  }

  /** In a process group of its own, so that `stop` ends what it has started too. */
  start(command, words) {
    const child = spawn(command, words, { env: this.env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const ended = once(child, 'exit').finally(() => this.running.delete(program));
    const program = {
      child,
      says: (pattern) =>
        eventually(() => pattern.exec(output) ?? Promise.reject(new Error(`${command}: ${output}`)), 90),
      stop: () => (this.running.has(program) && process.kill(-child.pid), ended),
    };
    this.running.add(program);
    return program;
  }

  xdotool(...words) {
    return promisify(execFile)('xdotool', words, { env: this.env, timeout: 60_000 });
  }

  windowsNamed(title) {
    return this.xdotool('search', '--onlyvisible', '--name', title).then(
      ({ stdout }) => stdout.trim().split('\n'),
      () => [],
    );
  }

  /** Types into the dialog of this title, if there is one, and says whether there was. */
  async answer(title, text) {
    const [window] = await this.windowsNamed(title);
    if (!window) return false;
    // A dialog drops the keys that come before it has been drawn.
    await this.xdotool('windowactivate', '--sync', window, 'sleep', '1', 'key', 'ctrl+a', 'type', '--', text);
    await this.xdotool('key', 'Return');
    await eventually(
      async () =>
        (await this.windowsNamed(title)).includes(window) &&
        Promise.reject(new Error(`“${title}” stays open.`)),
      10,
    ).catch(() => undefined);
    return true;
  }

  /** Gives the password as often as the browser asks for it during some work. Returns how often that was. */
  async typing(title, password, work) {
    let [asked, ended] = [0, false];
    const working = work().finally(() => (ended = true));
    const typist = (async () => {
      while (!ended)
        asked += (await this.answer(title, password)) ? 1 : (await this.xdotool('sleep', '0.2'), 0);
    })();
    await Promise.all([working, typist]);
    return asked;
  }

  async switchOff() {
    for (const program of [...this.running].reverse()) await program.stop();
  }
}
