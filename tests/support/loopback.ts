import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** An environment in which a tool that would listen on every interface listens on loopback. */
export function onLoopback() {
  execFileSync('gcc', ['-shared', '-fPIC', '-o', path('.nx/loopback.so'), path('tests/support/loopback.c')]);
  // LD_PRELOAD splits at spaces, and the checkout's path may have one.
  return { ...process.env, LD_LIBRARY_PATH: path('.nx'), LD_PRELOAD: 'loopback.so' };
}

/** A script that runs a program in that environment, for a library that starts programs and takes no environment. */
export function launcherOnLoopback(program) {
  const { LD_LIBRARY_PATH, LD_PRELOAD } = onLoopback();
  const words = [`LD_LIBRARY_PATH=${LD_LIBRARY_PATH}`, `LD_PRELOAD=${LD_PRELOAD}`, program];
  const quoted = words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const script = path(`.nx/${basename(program)}-on-loopback`);
  writeFileSync(script, `#!/bin/sh\nexec env ${quoted.join(' ')} "$@"\n`, { mode: 0o755 });
  return script;
}
