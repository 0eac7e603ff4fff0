import type { Log } from './log';

/** Runs a job now, and again after a pause, or at once when woken. Runs never overlap, and a failure is logged. */
export class Repeating {
  private stopped = false;
  private woken = false;
  private interrupt?: () => void;
  private readonly loop: Promise<void>;

  constructor(name: string, seconds: number, job: () => Promise<unknown>, log: Log, retrySeconds = seconds) {
    this.loop = (async () => {
      while (!this.stopped) {
        this.woken = false;
        let rest = seconds;
        await job().catch((err: unknown) => {
          this.woken = false;
          rest = retrySeconds;
          log.warn({ err }, `${name} failed, and will run again`);
        });
        await this.pause(rest);
      }
    })();
  }

  wake(): void {
    this.woken = true;
    this.interrupt?.();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.interrupt?.();
    await this.loop;
  }

  private async pause(seconds: number): Promise<void> {
    if (this.stopped || this.woken) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.interrupt = resolve;
      timer = setTimeout(resolve, seconds * 1000);
    });
    clearTimeout(timer);
  }
}
