import type { KeyKind, Signer } from '@nross/pki';
import { TokenError } from '../token-error';
import { Library } from './library';
import { Session } from './session';

/** Where a CA's key is. It holds no secret. */
export interface HsmKey {
  library: string;
  serial: string;
  /** The key's `CKA_ID`, in hexadecimal. */
  id: string;
}

/** One session stays logged in for each token, since a second login to it would be refused. */
const sessions = new Map<string, Session>();

async function withSession<T>(
  place: Omit<HsmKey, 'id'>,
  pin: string,
  work: (session: Session) => T | Promise<T>,
): Promise<T> {
  const library = await Library.load(place.library);
  const name = `${place.library}\n${place.serial}`;
  return library.inTurn(place.serial, async () => {
    const open = sessions.get(name);
    const session = open ?? new Session(library, place.serial);
    try {
      if (!open) session.logIn('user', pin);
      sessions.set(name, session);
      return await work(session);
    } catch (error) {
      // An HSM that restarts forgets its sessions, so the next call opens another.
      sessions.delete(name);
      session.close();
      throw error;
    }
  });
}

export async function createHsmKey(
  place: Omit<HsmKey, 'id'>,
  pin: string,
  kind: KeyKind,
  label: string,
): Promise<HsmKey> {
  const id = await withSession(place, pin, (session) => session.generateKey(kind, label));
  return { ...place, id: id.toString('hex') };
}

export async function openHsmKey(key: HsmKey, pin: string): Promise<Signer> {
  const signerIn = (session: Session) => {
    const signer = session.signer(Buffer.from(key.id, 'hex'));
    if (!signer) throw new TokenError('token-damaged', `The HSM token ${key.serial} has no key ${key.id}.`);
    return signer;
  };
  const { publicKey } = await withSession(key, pin, signerIn);
  return { publicKey, sign: (data) => withSession(key, pin, (session) => signerIn(session).sign(data)) };
}
