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

interface Login {
  session: Session;
  /** By key id. Finding a key takes more calls than signing with it. */
  signers: Map<string, Signer>;
}

/** One session stays logged in for each token, since a second login to it would be refused. */
const logins = new Map<string, Login | 'failed'>();

async function withLogin<T>(
  place: Omit<HsmKey, 'id'>,
  pin: string,
  work: (login: Login) => Promise<T>,
): Promise<T> {
  const library = await Library.load(place.library);
  const name = `${place.library}\n${place.serial}`;
  return library.inTurn(place.serial, async () => {
    const kept = logins.get(name);
    // An HSM that restarts forgets its sessions, and some libraries reach it again only once they restart too.
    if (kept === 'failed') await library.restart();
    const open = kept === 'failed' || kept?.session.ended ? undefined : kept;
    const login = open ?? {
      session: await Session.open(library, await library.slotOf(place.serial)),
      signers: new Map<string, Signer>(),
    };
    try {
      if (!open) await login.session.logIn('user', pin);
      logins.set(name, login);
      return await work(login);
    } catch (error) {
      logins.set(name, 'failed');
      await login.session.close();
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
  const id = await withLogin(place, pin, ({ session }) => session.generateKey(kind, label));
  return { ...place, id: id.toString('hex') };
}

export async function openHsmKey(key: HsmKey, pin: string): Promise<Signer> {
  const signerIn = async ({ session, signers }: Login) => {
    const signer = signers.get(key.id) ?? (await session.findSigner(Buffer.from(key.id, 'hex')));
    if (!signer) throw new TokenError('token-damaged', `The HSM token ${key.serial} has no key ${key.id}.`);
    signers.set(key.id, signer);
    return signer;
  };
  const { publicKey } = await withLogin(key, pin, signerIn);
  return {
    publicKey,
    sign: (data) => withLogin(key, pin, async (login) => (await signerIn(login)).sign(data)),
  };
}
