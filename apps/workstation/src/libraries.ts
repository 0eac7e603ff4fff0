import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';

const onWindows = process.platform === 'win32';
const system32 = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32');
const programs = process.env.ProgramFiles ?? 'C:\\Program Files';
const olderPrograms = process.env['ProgramFiles(x86)'] ?? 'C:\\Program Files (x86)';

const inLibraryFolders = (name: string) =>
  ['/usr/lib', '/usr/lib64', '/usr/lib/x86_64-linux-gnu', '/usr/local/lib'].flatMap((folder) => [
    join(folder, name),
    join(folder, 'pkcs11', name),
  ]);

/** Where each vendor's installer puts its 64-bit library. OpenSC is last, since a vendor's own knows its tokens better. */
const usual: Record<string, string[]> = onWindows
  ? {
      'SafeNet eToken': [join(system32, 'eTPKCS11.dll')],
      'Gemalto IDPrime': [
        join(programs, 'SafeNet', 'Authentication', 'SAC', 'x64', 'IDPrimePKCS1164.dll'),
        ...[programs, olderPrograms].map((one) =>
          join(one, 'Gemalto', 'IDGo 800 PKCS#11', 'IDPrimePKCS1164.dll'),
        ),
      ],
      'Gemalto Classic Client': [join(programs, 'Gemalto', 'Classic Client', 'BIN', 'gclib.dll')],
      'Feitian ePass2003': [join(system32, 'eps2003csp11.dll')],
      SafeSign: [join(system32, 'aetpkss1.dll')],
      YubiKey: [join(programs, 'Yubico', 'Yubico PIV Tool', 'bin', 'libykcs11.dll')],
      OpenSC: [join(programs, 'OpenSC Project', 'OpenSC', 'pkcs11', 'opensc-pkcs11.dll')],
    }
  : {
      'SafeNet eToken': ['libeTPkcs11.so', 'libeToken.so'].flatMap(inLibraryFolders),
      'Gemalto IDPrime': inLibraryFolders('libIDPrimePKCS11.so'),
      'Feitian ePass2003': inLibraryFolders('libcastle.so.1.0.0'),
      SafeSign: inLibraryFolders('libaetpkss.so'),
      YubiKey: inLibraryFolders('libykcs11.so'),
      OpenSC: inLibraryFolders('opensc-pkcs11.so'),
      'SoftHSM2, for training': inLibraryFolders('softhsm/libsofthsm2.so'),
    };

/** The PKCS#11 libraries on this computer. None is loaded until it is chosen. */
export function findLibraries(): { vendor: string; path: string }[] {
  return Object.entries(usual).flatMap(([vendor, paths]) => {
    const path = paths.find((one) => existsSync(one));
    return path ? [{ vendor, path }] : [];
  });
}

/** Loading a library runs it, so a page may choose only one in a folder where an administrator installs software. */
export function faultOfLibrary(path: string): string | undefined {
  if (!path) return 'Choose the library of your token’s vendor.';
  const folders = onWindows ? [system32, programs, olderPrograms] : ['/usr', '/opt', '/lib', '/lib64'];
  const fold = (text: string) => (onWindows ? text.toLowerCase() : text);
  const installed = (file: string) => folders.some((folder) => fold(file).startsWith(fold(folder) + sep));
  const elsewhere = `Give the full path of a library under ${folders.join(', ')}. For any other, start this program with --pkcs11.`;
  if (!isAbsolute(path) || !installed(path)) return elsewhere;
  if (!existsSync(path)) return 'There is no such file.';
  return installed(realpathSync(path)) ? undefined : elsewhere;
}
