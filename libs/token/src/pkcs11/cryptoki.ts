import type { TypeObject } from 'koffi';
import { attributeTypes, ck } from './constants';
import {
  type Argument,
  type Call,
  failedWith,
  type FunctionName,
  type Handle,
  loadFunctions,
} from './functions';
import { type Koffi, loadKoffi } from './koffi';
import { structuresOn } from './structures';

export type AttributeName = keyof typeof attributeTypes;
export type Attributes = Partial<Record<AttributeName, Buffer | string | number | boolean>>;

/** A password, as the two arguments that a function takes it in. */
export function pin(password: string): [Buffer, number] {
  const bytes = Buffer.from(password.normalize('NFC'));
  return [bytes, bytes.length];
}

const text = (padded: Uint8Array) => Buffer.from(padded).toString().replaceAll('\0', '').trim();

/** PKCS#11's C interface: it lays values out in memory, and reads the answers. */
export class Cryptoki {
  private constructor(
    readonly call: Call,
    private readonly koffi: Koffi,
    private readonly types: ReturnType<typeof structuresOn>,
  ) {}

  static async load(path: string): Promise<Cryptoki> {
    const koffi = await loadKoffi();
    const types = structuresOn(process.platform, koffi);
    return new Cryptoki(await loadFunctions(path, koffi, types), koffi, types);
  }

  /** Calls come from several threads, but never two at once, so a library that cannot lock will do. */
  async initialize(): Promise<void> {
    const args = this.room(this.types.initializeArgs);
    const flagsAt = this.koffi.offsetof(this.types.initializeArgs, 'flags');
    this.koffi.encode(args, flagsAt, this.types.ulong, ck.CKF_OS_LOCKING_OK);
    try {
      await this.call('C_Initialize', args);
    } catch (error) {
      if (failedWith(error, 'CKR_CANT_LOCK')) await this.call('C_Initialize', null);
      else if (!failedWith(error, 'CKR_CRYPTOKI_ALREADY_INITIALIZED')) throw error;
    }
  }

  /** For a function whose last parameter receives a handle. */
  async handleFrom(name: FunctionName, ...args: Argument[]): Promise<Handle> {
    const handle = this.ulong(0);
    await this.call(name, ...args, handle);
    return this.numberIn(handle);
  }

  /** For a function that is asked first for the length of its list. A token may be inserted in between. */
  async listFrom(name: 'C_GetSlotList' | 'C_GetMechanismList', first: Handle): Promise<Handle[]> {
    const room = Number(await this.handleFrom(name, first, null)) + 8;
    const [list, count] = [this.room(this.types.ulong, room), this.ulong(room)];
    await this.call(name, first, list, count);
    return this.numbersIn(list, this.numberIn(count));
  }

  async tokenInfo(slot: Handle): Promise<{ label: string; serial: string; flags: number }> {
    const { label, serial, flags } = (await this.structureFrom(
      this.types.tokenInfo,
      'C_GetTokenInfo',
      slot,
    )) as {
      label: Uint8Array;
      serial: Uint8Array;
      flags: Handle;
    };
    return { label: text(label), serial: text(serial), flags: Number(BigInt.asUintN(32, BigInt(flags))) };
  }

  async mechanismInfo(slot: Handle, type: number) {
    const info = await this.structureFrom(this.types.mechanismInfo, 'C_GetMechanismInfo', slot, type);
    return info as { leastBits: Handle; mostBits: Handle };
  }

  async find(session: Handle, attributes: Attributes): Promise<Handle[]> {
    const [found, batch] = [[] as Handle[], this.room(this.types.ulong, 64)];
    await this.call('C_FindObjectsInit', session, ...this.template(attributes));
    for (let count; (count = await this.handleFrom('C_FindObjects', session, batch, 64));)
      found.push(...this.numbersIn(batch, count));
    await this.call('C_FindObjectsFinal', session);
    return found;
  }

  async attribute(session: Handle, object: Handle, name: AttributeName): Promise<Buffer> {
    const ask = async (value: Buffer | null) => {
      const attribute = this.room(this.types.attribute);
      this.putAttribute(attribute, 0, name, value);
      await this.call('C_GetAttributeValue', session, object, attribute, 1);
      return Number((this.koffi.decode(attribute, this.types.attribute) as { length: Handle }).length);
    };
    const value = Buffer.alloc(await ask(null));
    return value.subarray(0, await ask(value));
  }

  async sign(session: Handle, mechanism: number, key: Handle, data: Buffer): Promise<Buffer> {
    const signature = Buffer.alloc(1024);
    const length = this.ulong(signature.length);
    await this.call('C_SignInit', session, this.mechanism(mechanism), key);
    await this.call('C_Sign', session, data, data.length, signature, length);
    return signature.subarray(0, Number(this.numberIn(length)));
  }

  mechanism(type: number): Buffer {
    const mechanism = this.room(this.types.mechanism);
    this.koffi.encode(mechanism, this.types.mechanism, { type, parameter: null, length: 0 });
    return mechanism;
  }

  /** Attributes, as the two arguments that a function takes them in. Their values follow them in the one buffer. */
  template(attributes: Attributes): [Buffer, number] {
    const values = Object.entries(attributes).map(([name, value]) => ({ name, bytes: this.bytesOf(value) }));
    const aligned = (length: number) => Math.ceil(length / 8) * 8;
    let next = aligned(values.length * this.types.attribute.size);
    const template = Buffer.alloc(values.reduce((sum, { bytes }) => sum + aligned(bytes.length), next));
    for (const [index, { name, bytes }] of values.entries()) {
      const place = template.subarray(next, next + bytes.copy(template, next));
      this.putAttribute(template, index, name as AttributeName, place);
      next += aligned(bytes.length);
    }
    return [template, values.length];
  }

  ulong(value: number): Buffer {
    const bytes = this.room(this.types.ulong);
    this.koffi.encode(bytes, this.types.ulong, value);
    return bytes;
  }

  numberIn(bytes: Buffer, index = 0): Handle {
    return this.koffi.decode(bytes, index * this.koffi.sizeof(this.types.ulong), this.types.ulong) as Handle;
  }

  private numbersIn(bytes: Buffer, count: Handle): Handle[] {
    return Array.from({ length: Number(count) }, (_, index) => this.numberIn(bytes, index));
  }

  private bytesOf(value: Buffer | string | number | boolean): Buffer {
    if (typeof value === 'number') return this.ulong(value);
    return typeof value === 'boolean' ? Buffer.of(Number(value)) : Buffer.from(value);
  }

  private putAttribute(template: Buffer, index: number, name: AttributeName, value: Buffer | null): void {
    const { attribute } = this.types;
    this.koffi.encode(template, index * attribute.size, attribute, {
      type: attributeTypes[name],
      value: value && this.koffi.address(value),
      length: value?.length ?? 0,
    });
  }

  private async structureFrom(type: TypeObject, name: FunctionName, ...args: Argument[]): Promise<unknown> {
    const structure = this.room(type);
    await this.call(name, ...args, structure);
    return this.koffi.decode(structure, type);
  }

  private room(type: TypeObject | string, count = 1): Buffer {
    return Buffer.alloc(this.koffi.sizeof(type) * count);
  }
}
