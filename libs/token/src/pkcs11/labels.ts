import { randomBytes } from 'node:crypto';
import { TokenError } from '../token-error';
import { pin } from './cryptoki';
import { failedWith } from './functions';
import type { Library, Slot } from './library';

// A browser names a token by its label when it asks for the password, and confuses two that share one. So ours end
// with the serial. Only wiping a token can set its label.

const NOBODY = 'NRoSS';
/** Version 0.1.0 gave it to every token. */
const SHARED = 'NRoSS e-token';
const UNFINISHED = 'NRoSS unfinished ';
const LABEL_BYTES = 32;

/** Usernames and serials are ASCII, and a serial has 16 characters at most. */
const labelOf = (serial: string, username = NOBODY) =>
  `${username.slice(0, LABEL_BYTES - 1 - serial.length)} ${serial}`;

const hasOwnLabel = ({ label, serial }: Slot) => label.endsWith(` ${serial}`);

export const isUnfinished = ({ label }: Slot) => label.startsWith(UNFINISHED);

async function wipeAs(library: Library, slot: Slot, adminPassword: string, label: string): Promise<Slot> {
  const padded = Buffer.alloc(LABEL_BYTES, ' ');
  padded.write(label);
  const wipe = () => library.api.call('C_InitToken', slot.handle, ...pin(adminPassword), padded);
  await (slot.initialised ? library.presenting(slot.handle, 'admin', wipe) : wipe());
  return library.slotAt(slot.handle);
}

/** Some tokens get their serial only by being initialised, and so need a second round for their label. */
export async function wipe(library: Library, slot: Slot, adminPassword: string): Promise<Slot> {
  const label = slot.initialised ? labelOf(slot.serial) : UNFINISHED + randomBytes(6).toString('hex');
  const wiped = await wipeAs(library, slot, adminPassword, label);
  return hasOwnLabel(wiped) ? wiped : wipeAs(library, wiped, adminPassword, labelOf(wiped.serial));
}

/** What a token holds that a wipe would destroy. */
interface Contents {
  /** The username in its certificate. */
  holder: string | undefined;
  pending: boolean;
}

/**
 * Puts the username in the label, unless that would destroy a key of this user's, and says whether it wiped the token.
 * A spare loses its last holder's key here, with her name.
 */
export async function labelFor(
  library: Library,
  slot: Slot,
  { adminPassword, username }: { adminPassword: string; username: string | undefined },
  { holder, pending }: Contents,
): Promise<boolean> {
  const { label, serial } = slot;
  const wanted = labelOf(serial, username);
  // Any other label is from the vendor's tool, whose settings a wipe might undo.
  if (label === wanted || !(hasOwnLabel(slot) || label === SHARED || isUnfinished(slot))) return false;
  if (holder !== undefined && holder === (username ?? holder)) return false;
  const namesAnother = hasOwnLabel(slot) && label !== labelOf(serial);
  if (pending && !(username && namesAnother)) return false;

  const wiped = await wipeAs(library, slot, adminPassword, wanted).catch((error: unknown) => {
    // Some tokens cannot be wiped while a browser has them open. The serial alone still tells them apart.
    if (!namesAnother && failedWith(error, 'CKR_SESSION_EXISTS', 'CKR_FUNCTION_NOT_SUPPORTED')) return slot;
    throw error;
  });
  if (wiped.serial !== serial) {
    throw new TokenError(
      'token-unsupported',
      `E-token ${serial} became ${wiped.serial} when it was labelled. Initialise this model with its vendor’s tool.`,
    );
  }
  return wiped !== slot;
}
