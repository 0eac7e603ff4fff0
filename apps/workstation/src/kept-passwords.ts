import type { WorkstationInput, WorkstationOutput } from '@nross/contracts';

type Order = WorkstationInput<'installCertificate'>;
type Passwords = WorkstationOutput<'installCertificate'>;

/**
 * A token's new passwords, in memory until they are written down. Were the one answer that carries them lost, nobody
 * could open a hardware token again, not even to wipe it.
 */
export class KeptPasswords {
  private readonly bySerial = new Map<string, { certificate: string; passwords: Promise<Passwords> }>();

  /** A repeat waits for a first try that is still under way, and tries afresh after one that failed. */
  async once({ serial, certificate }: Order, install: () => Promise<Passwords>): Promise<Passwords> {
    const earlier = this.bySerial.get(serial);
    if (earlier?.certificate === certificate) return earlier.passwords;
    const kept = { certificate, passwords: install() };
    this.bySerial.set(serial, kept);
    try {
      return await kept.passwords;
    } catch (error) {
      // The token still has what it had, so the passwords that were kept for it still count.
      this.forget(serial);
      await earlier?.passwords.then(
        () => this.bySerial.set(serial, earlier),
        () => undefined,
      );
      throw error;
    }
  }

  forget(serial: string): void {
    this.bySerial.delete(serial);
  }
}
