import type { Koffi } from './koffi';

/** PKCS#11's structures. On Windows they are packed to one byte, and a `CK_ULONG` has 32 bits. */
export function structuresOn(platform: NodeJS.Platform, koffi: Koffi) {
  const [struct, ulong] = platform === 'win32' ? [koffi.pack, 'uint32'] : [koffi.struct, 'ulong'];
  const pointer = 'void *';
  const bytes = (length: number) => koffi.array('uint8', length, 'Typed');
  return {
    ulong,
    functionList: struct({ version: bytes(2), functions: koffi.array(pointer, 68, 'Array') }),
    initializeArgs: struct({ mutexFunctions: koffi.array(pointer, 4), flags: ulong, reserved: pointer }),
    tokenInfo: struct({
      label: bytes(32),
      manufacturer: bytes(32),
      model: bytes(16),
      serial: bytes(16),
      flags: ulong,
      counts: koffi.array(ulong, 10),
      versions: bytes(4),
      time: bytes(16),
    }),
    mechanism: struct({ type: ulong, parameter: pointer, length: ulong }),
    mechanismInfo: struct({ leastBits: ulong, mostBits: ulong, flags: ulong }),
    attribute: struct({ type: ulong, value: pointer, length: ulong }),
  };
}
