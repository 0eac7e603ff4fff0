import { failures } from './constants';
import type { Koffi } from './koffi';
import type { structuresOn } from './structures';

/** Each function's place in the library's list, and its parameters: `u` a `CK_ULONG`, `b` a byte, `p` a pointer. */
const signatures = {
  C_Initialize: [0, 'p'],
  C_Finalize: [1, 'p'],
  C_GetSlotList: [4, 'bpp'],
  C_GetTokenInfo: [6, 'up'],
  C_GetMechanismList: [7, 'upp'],
  C_GetMechanismInfo: [8, 'uup'],
  C_InitToken: [9, 'upup'],
  C_InitPIN: [10, 'upu'],
  C_SetPIN: [11, 'upupu'],
  C_OpenSession: [12, 'uuppp'],
  C_CloseSession: [13, 'u'],
  C_Login: [18, 'uupu'],
  C_Logout: [19, 'u'],
  C_CreateObject: [20, 'upup'],
  C_DestroyObject: [22, 'uu'],
  C_GetAttributeValue: [24, 'uupu'],
  C_FindObjectsInit: [26, 'upu'],
  C_FindObjects: [27, 'upup'],
  C_FindObjectsFinal: [28, 'u'],
  C_SignInit: [42, 'upu'],
  C_Sign: [43, 'upupp'],
  C_GenerateKeyPair: [59, 'uppupupp'],
} as const;

/** A `CK_ULONG`, which may be too large for a number. */
export type Handle = number | bigint;
export type Argument = Handle | Buffer | null;
export type FunctionName = keyof typeof signatures;
export type Call = (name: FunctionName, ...args: Argument[]) => Promise<void>;

interface NativeFunction {
  async(...args: [...Argument[], (error: Error | null, result: Handle) => void]): void;
}

/** A function's answer, when it is not `CKR_OK`. */
export class CryptokiFailure extends Error {
  constructor(readonly result: number) {
    super(Object.entries(failures).find(([, one]) => one === result)?.[0] ?? `0x${result.toString(16)}`);
  }
}

export const failedWith = (error: unknown, ...names: (keyof typeof failures)[]) =>
  error instanceof CryptokiFailure && names.some((name) => failures[name] === error.result);

/** The collector would unload a library, or free a buffer that a call on another thread still uses. */
const held = new Set<unknown>();

function offTheLoop(native: NativeFunction, args: Argument[]): Promise<void> {
  held.add(args);
  return new Promise<void>((resolve, reject) =>
    native.async(...args, (error, result) => {
      if (error ?? result) reject(error ?? new CryptokiFailure(Number(result)));
      else resolve();
    }),
  ).finally(() => held.delete(args));
}

/** A library need export nothing but `C_GetFunctionList`, so the others are taken from its list. */
export async function loadFunctions(
  path: string,
  koffi: Koffi,
  { ulong, functionList }: ReturnType<typeof structuresOn>,
): Promise<Call> {
  const library = koffi.load(path);
  const address = Buffer.alloc(koffi.sizeof('void *'));
  await offTheLoop(library.func('C_GetFunctionList', ulong, ['void *']), [address]);
  held.add(library);

  const { functions } = koffi.decode(koffi.decode(address, 'void *'), functionList) as {
    functions: (bigint | null)[];
  };
  const natives = new Map<string, NativeFunction>();
  for (const [name, [place, letters]] of Object.entries(signatures)) {
    const parameters = Array.from(letters, (letter) => ({ u: ulong, b: 'uint8' })[letter] ?? 'void *');
    if (functions[place])
      natives.set(name, koffi.decode(functions[place], koffi.proto(ulong, parameters)) as NativeFunction);
  }
  return (name, ...args) => {
    const native = natives.get(name);
    return native
      ? offTheLoop(native, args)
      : Promise.reject(new CryptokiFailure(failures.CKR_FUNCTION_NOT_SUPPORTED));
  };
}
