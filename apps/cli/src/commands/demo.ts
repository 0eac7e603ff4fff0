import { runDemo } from '@nross/sandbox/start';
import { startWorkstation } from '@nross/workstation';
import { interruption } from './interruption';
import type { PlaceOptions } from './options';

export async function demo(options: PlaceOptions): Promise<void> {
  const signal = interruption();
  await runDemo({ ...options, signal, startWorkstation, progress: console.log });
  process.exit(signal.aborted ? 130 : 0);
}
