/** Aborts on Ctrl-C, or when the process is told to end. npm passes a signal on, so one Ctrl-C may arrive twice. */
export function interruption(say = console.log): AbortSignal {
  const controller = new AbortController();
  // With the terminal gone there is nobody to write to, but the servers must still be stopped.
  process.stdout.on('error', () => undefined);
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      if (!controller.signal.aborted) say('\nStopping…');
      controller.abort();
    });
  }
  return controller.signal;
}
