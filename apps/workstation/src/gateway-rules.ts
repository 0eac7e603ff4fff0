import { ApiClient } from '@nross/client';
import { api, type Arguments, type Endpoint, type Output } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { WorkstationSettings } from './settings';

const freshSeconds = 60;

/** What a desk asks of the gateway about passwords, with no token and no login. */
export class GatewayRules {
  /** Whether the installation holds its users to the token password's rules. False until the gateway has said so. */
  enforced = false;
  private askedAt = -Infinity;
  private asking: Promise<void> | undefined;

  constructor(private readonly settings: Pick<WorkstationSettings, 'gateway' | 'tokens'>) {}

  /** While the gateway does not answer, what it said last holds, or else the flags and the defaults. */
  async learn({ afresh = false } = {}): Promise<void> {
    if (afresh || performance.now() - this.askedAt > freshSeconds * 1000) {
      this.askedAt = performance.now();
      this.asking = this.ask(api.getInstallation, {}, 3).then(
        ({ passwords }) => {
          this.enforced = passwords?.tokenPasswordReports ?? false;
          this.settings.tokens.learn(passwords ?? {});
        },
        () => undefined,
      );
    }
    await this.asking;
  }

  async ask<T extends Endpoint>(endpoint: T, input: Arguments<T>, seconds = 15): Promise<Output<T>> {
    const client = new ApiClient(this.settings.gateway);
    const timer = setTimeout(() => void client.close(), seconds * 1000);
    try {
      return await client.call(endpoint, input);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal('unavailable', 'This workstation cannot reach the NRoSS gateway.');
    } finally {
      clearTimeout(timer);
      await client.close();
    }
  }
}
