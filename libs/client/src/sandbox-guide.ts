import type { SandboxPerson } from '@nross/contracts';
import type { ApiClient } from './api-client';

/** Keeps a sandbox's list of passwords true. A real workstation has none. */
export interface SandboxGuide {
  people(): Promise<SandboxPerson[]>;
  /** `reader` may look the user up, if they are not on the list yet. */
  notePasswords(username: string, passwords: Partial<SandboxPerson>, reader?: ApiClient): Promise<void>;
  /** Tokens taken into stock appear in the drawer, as if delivered. */
  deliver(serials: string[]): Promise<void>;
}
