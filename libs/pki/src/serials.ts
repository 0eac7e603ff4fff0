import { randomBytes } from 'node:crypto';
import * as der from './der';

/** 126 random bits, spelled as `X509Certificate.serialNumber` spells them. */
export function randomSerial(): string {
  const bytes = randomBytes(16);
  // A first byte of 40 to 7F keeps the length fixed in every tool's display.
  bytes[0] = 0x40 | (bytes.readUInt8(0) & 0x3f);
  return bytes.toString('hex').toUpperCase();
}

/** RFC 5280 4.1.2.2: positive, and at most 20 bytes with its sign. */
const isSerial = (number: bigint) => number > 0n && number < 2n ** 159n;

export function encodeSerial(serial: string): der.Value {
  const number = /^[0-9a-f]+$/i.test(serial) ? BigInt(`0x${serial}`) : 0n;
  if (!isSerial(number)) throw new RangeError(`"${serial}" is not a certificate serial number.`);
  return der.integer(number);
}

/** Undefined for a number that no certificate of ours can have. */
export function decodeSerial(value: der.Value | undefined): string | undefined {
  const bytes = der.bytesOf(value, 'INTEGER');
  const digits = bytes.toString('hex').toUpperCase();
  return bytes.readInt8(0) >= 0 && isSerial(BigInt(`0x${digits}`)) ? digits.replace(/^(00)+/, '') : undefined;
}
