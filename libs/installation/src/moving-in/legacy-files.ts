import { readNamedFile, readSheetFile } from '@nross/machine';
import { isIssuedBy, readCertificate, readCertificates } from '@nross/pki';
import { Refusal } from '@nross/policy';
import { readLegacyParticipants, readLegacyUsers, refuseRows, type RowFault } from '@nross/sheets';
import type { X509Certificate } from 'node:crypto';
import { dirname, resolve } from 'node:path';

export interface LegacyPaths {
  participants?: string;
  users: string;
  ca?: string;
}

/** Says which file a refusal is about. */
export async function inFile<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Refusal
      ? Refusal.from({ ...error.problem, detail: `${file}: ${error.message}` })
      : error;
  }
}

/** Reads the two lists, and each user's certificate, which is named relative to the list of users. */
export async function readLegacyFiles({ participants: participantsFile, users: usersFile, ca }: LegacyPaths) {
  const participants = participantsFile
    ? await inFile(participantsFile, async () =>
        readLegacyParticipants(await readSheetFile(participantsFile)),
      )
    : [];
  const entries = await inFile(usersFile, async () => readLegacyUsers(await readSheetFile(usersFile)));
  const issuers = ca ? readCertificates(await readNamedFile(ca)) : [];

  const faults: RowFault[] = [];
  const users = [];
  for (const { row, values } of entries) {
    const { certificateFile, tokenSerial } = values;
    if (certificateFile && !tokenSerial)
      faults.push({ row, column: 'Token Serial', cause: 'a certificate needs the token that it is on.' });
    const certificate = !certificateFile
      ? undefined
      : await readIssued(resolve(dirname(usersFile), certificateFile), issuers).catch((error: unknown) => {
          faults.push({ row, column: 'Certificate File', cause: (error as Error).message });
          return undefined;
        });
    users.push({ row, values, certificate });
  }
  await inFile(usersFile, () => refuseRows(faults));
  return { participants, users, participantsFile, usersFile };
}
export type LegacyFiles = Awaited<ReturnType<typeof readLegacyFiles>>;

async function readIssued(file: string, issuers: X509Certificate[]) {
  const own = readCertificate(await readNamedFile(file));
  const issuer = issuers.find((candidate) => isIssuedBy(own, candidate));
  if (!issuer) throw new Error('none of the CAs given with --ca issued this certificate.');
  if (own.ca) throw new Error('this is a CA’s certificate, and not a user’s.');
  if (!/^[0-9A-F]{2,40}$/.test(own.serialNumber))
    throw new Error('its serial is not a positive number of at most 20 bytes.');
  if (new Date(own.validFrom) > new Date()) throw new Error(`it is not valid before ${own.validFrom}.`);
  return { own, issuer };
}
