import type { Stoppable } from '@nross/platform';

/** Keeps what has been started, to stop it in the opposite order. */
export class Shutdown implements Stoppable {
  private readonly stages: Stoppable[][] = [];

  /** Starts things side by side. If one fails, the others are still kept, so that they are stopped. */
  async start<T extends readonly (Promise<Stoppable> | undefined)[]>(
    ...starts: T
  ): Promise<{ -readonly [I in keyof T]: Awaited<T[I]> }> {
    const results = await Promise.allSettled(starts.filter((start) => start !== undefined));
    this.stages.push(results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])));
    const started: unknown[] = [];
    for (const start of starts) started.push(await start);
    return started as { -readonly [I in keyof T]: Awaited<T[I]> };
  }

  add(stop: () => Promise<void>): void {
    this.stages.push([{ stop }]);
  }

  async stop(): Promise<void> {
    for (let stage = this.stages.pop(); stage; stage = this.stages.pop()) {
      await Promise.allSettled(stage.map((started) => started.stop()));
    }
  }
}
