import type { Gateway, SandboxGuide } from '@nross/client';
import type { Log } from '@nross/serving';
import type { Tokens } from '@nross/token';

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
