import type { Gateway, SandboxGuide } from '@nross/client';
import type { Log } from '@nross/serving';
import type { Tokens } from '@nross/token';
import type { SettingsFile } from './saved-settings';

/** Lets the desk's page change the settings in the user's profile. */
export interface Setup extends SettingsFile {
  /** False where a flag says where the tokens are. */
  needsLibrary: boolean;
  onSaved: () => void;
}

export interface WorkstationSettings {
  port: number;
  gateway: Gateway;
  tokens: Tokens;
  allowRepeatedLetters: boolean;
  /** The folder of the built page. */
  pageFolder: string;
  /** The path of the PKCS#11 library, for the page that checks the desk. */
  library?: string | undefined;
  /** The origins whose pages may ask for a signature. */
  signsFor?: string[] | undefined;
  setup?: Setup;
  guide?: SandboxGuide;
  log: Log;
}
