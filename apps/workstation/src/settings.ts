import type { ApiClient, Gateway } from '@nross/client';
import type { SandboxPerson } from '@nross/contracts';
import type { Log } from '@nross/serving';
import type { Tokens } from '@nross/token';

/** Keeps a sandbox's list of passwords true. A real workstation has none. */
export interface SandboxGuide {
  people(): Promise<SandboxPerson[]>;
  /** `reader` may look the user up, if they are not on the list yet. */
  notePasswords(username: string, passwords: Partial<SandboxPerson>, reader?: ApiClient): Promise<void>;
  /** Tokens taken into stock appear in the drawer, as if delivered. */
  deliver(serials: string[]): Promise<void>;
}

export interface WorkstationSettings {
  port: number;
  gateway: Gateway;
  tokens: Tokens;
  allowRepeatedLetters: boolean;
  /** The folder of the built page. */
  pageFolder: string;
  guide?: SandboxGuide;
  log: Log;
}
