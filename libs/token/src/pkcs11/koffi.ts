import type koffi from 'koffi';

export type Koffi = typeof koffi;

/** A vendor's library expects a thread's whole stack, and koffi gives a call off the main thread only 128 KiB. */
const STACK_BYTES = 2 * 1024 * 1024;

/** The one place that loads koffi, which calls C libraries and needs no compiler. */
export async function loadKoffi(): Promise<Koffi> {
  const { default: loaded } = await import('koffi');
  // It refuses any configuration once a library is loaded.
  if (loaded.config().async_stack_size !== STACK_BYTES) loaded.config({ async_stack_size: STACK_BYTES });
  return loaded;
}
