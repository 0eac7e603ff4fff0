import forge from 'node-forge';

const { asn1 } = forge;
const { Class, Type } = asn1;

export type Value = forge.asn1.Asn1;
/** `undefined` stands for an optional field that is left out. */
type Fields = (Value | undefined)[];

const present = (fields: Fields) => fields.filter((field) => field !== undefined);
const primitive = (type: forge.asn1.Type, bytes: Buffer | string) =>
  asn1.create(Class.UNIVERSAL, type, false, typeof bytes === 'string' ? bytes : bytes.toString('latin1'));

export const sequenceOf = (fields: Fields) =>
  asn1.create(Class.UNIVERSAL, Type.SEQUENCE, true, present(fields));
export const sequence = (...fields: Fields) => sequenceOf(fields);
/** A sequence around fields that are encoded already. Forge copies the bytes when it takes them for a primitive. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- forge's typings lack the constructed bit
export const encodedSequence = (fields: Buffer) => primitive(Type.SEQUENCE | 0x20, fields);
export const set = (...members: Value[]) => asn1.create(Class.UNIVERSAL, Type.SET, true, members);
export const nothing = () => primitive(Type.NULL, '');
export const yes = () => primitive(Type.BOOLEAN, '\xff');
export const oid = (dotted: string) => primitive(Type.OID, asn1.oidToDer(dotted).getBytes());
export const octets = (bytes: Buffer) => primitive(Type.OCTETSTRING, bytes);
export const enumerated = (code: number) => primitive(Type.ENUMERATED, Buffer.of(code));
export const printable = (text: string) => primitive(Type.PRINTABLESTRING, text);
export const utf8 = (text: string) => primitive(Type.UTF8, Buffer.from(text.normalize('NFC')));
export const bits = (bytes: Buffer, unused = 0) =>
  primitive(Type.BITSTRING, Buffer.concat([Buffer.of(unused), bytes]));

/** A context-specific tag: constructed around fields, primitive around bytes. */
export function tagged(tag: number, content: Fields | Buffer): Value {
  const value = Buffer.isBuffer(content) ? content.toString('latin1') : present(content);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- forge's typings know only universal tags
  return asn1.create(Class.CONTEXT_SPECIFIC, tag, Array.isArray(value), value);
}

/** Never negative: a leading zero byte keeps a high first bit from reading as the sign. */
export function integer(value: bigint | number): Value {
  if (value < 0) throw new RangeError('Expected a number that is not negative.');
  const digits = BigInt(value).toString(16);
  const whole = digits.length % 2 === 0 ? digits : `0${digits}`;
  return primitive(Type.INTEGER, Buffer.from(/^[89a-f]/.test(whole) ? `00${whole}` : whole, 'hex'));
}

const timeDigits = (date: Date) => date.toISOString().replace(/[-:T]|\.\d+/g, '');
export const generalizedTime = (date: Date) => primitive(Type.GENERALIZEDTIME, timeDigits(date));
/** RFC 5280 4.1.2.5: two-digit years through 2049, four-digit years after. */
export const time = (date: Date) =>
  date.getUTCFullYear() < 2050 ? primitive(Type.UTCTIME, timeDigits(date).slice(2)) : generalizedTime(date);

export const encode = (value: Value) => Buffer.from(asn1.toDer(value).getBytes(), 'latin1');

/** Throws on damaged input, as do the readers below. */
export function decode(bytes: Buffer): Value {
  // Left to itself forge guesses at structure inside keys and signatures. Its typings lack these options.
  const fromDer = asn1.fromDer as unknown as (bytes: string, options: object) => Value;
  return fromDer(bytes.toString('latin1'), { decodeBitStrings: false, maxDepth: 32 });
}

export function fieldsOf(value: Value | undefined): Value[] {
  if (!Array.isArray(value?.value)) throw new TypeError('Expected a constructed value.');
  return value.value;
}

/** The fields of a sequence that carry no context-specific tag. */
export const untaggedOf = (value: Value | undefined) =>
  fieldsOf(value).filter((field) => field.tagClass === Class.UNIVERSAL);

/** What the explicit tag `[tag]` of a sequence wraps, if it is there. */
export function taggedOf(value: Value | undefined, tag: number): Value | undefined {
  const field = fieldsOf(value).find(
    ({ tagClass, type }) => tagClass === Class.CONTEXT_SPECIFIC && (type as number) === tag,
  );
  return field && fieldsOf(field)[0];
}

export function bytesOf(value: Value | undefined, type: keyof typeof Type): Buffer {
  if (value?.tagClass !== Class.UNIVERSAL || value.type !== Type[type] || typeof value.value !== 'string') {
    throw new TypeError(`Expected ${type}.`);
  }
  return Buffer.from(value.value, 'latin1');
}

export const bitsOf = (value: Value | undefined) => bytesOf(value, 'BITSTRING').subarray(1);
export const oidOf = (value: Value | undefined) => asn1.derToOid(bytesOf(value, 'OID').toString('latin1'));

/** The fields of the implicitly tagged set or sequence `[tag]`, if it is among these. */
export function implicitOf(fields: Value[], tag: number): Value[] | undefined {
  const field = fields.find(
    ({ tagClass, type }) => tagClass === Class.CONTEXT_SPECIFIC && (type as number) === tag,
  );
  return field && fieldsOf(field);
}

/** DER puts a set's members in the order of their encodings. */
export const sorted = (members: Value[]) => members.toSorted((a, b) => Buffer.compare(encode(a), encode(b)));

/** DER from a file that holds DER, PEM under any label, or bare base64. */
export function unarmoured(input: Buffer): Buffer {
  // A sequence of 128 bytes or more, which no text begins like.
  if (input[0] === 0x30 && (input[1] ?? 0) >= 0x80) return input;
  const text = input.toString(input[0] === 0xff && input[1] === 0xfe ? 'utf16le' : 'utf8');
  return Buffer.from((/-----BEGIN [A-Z0-9 ]+-----([^-]*)-----END /.exec(text)?.[1] ?? text).trim(), 'base64');
}
