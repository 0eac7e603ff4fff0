import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** An environment in which a tool that would listen on every interface listens on loopback. */
export function onLoopback() {
  execFileSync('gcc', ['-shared', '-fPIC', '-o', path('.nx/loopback.so'), path('tests/support/loopback.c')]);
  // LD_PRELOAD splits at spaces, and the checkout's path may have one.
  return { ...process.env, LD_LIBRARY_PATH: path('.nx'), LD_PRELOAD: 'loopback.so' };
}
