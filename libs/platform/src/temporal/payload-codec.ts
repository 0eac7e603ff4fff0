import { defaultPayloadConverter, type Payload, type PayloadCodec } from '@temporalio/common';
import { createCipheriv, createDecipheriv, createSecretKey, type KeyObject, randomBytes } from 'node:crypto';

const encoding = Buffer.from('binary/nross-aes-256-gcm-v1');
const [nonceLength, tagLength] = [12, 16];

/** Encrypts and authenticates everything that passes through Temporal. */
export class SealingCodec implements PayloadCodec {
  private readonly key: KeyObject;

  constructor(key: Buffer) {
    this.key = createSecretKey(key);
  }

  encode(payloads: Payload[]): Promise<Payload[]> {
    return Promise.resolve(payloads.map((payload) => this.seal(payload)));
  }

  decode(payloads: Payload[]): Promise<Payload[]> {
    return Promise.resolve(payloads.map((payload) => this.open(payload)));
  }

  private seal(payload: Payload): Payload {
    const nonce = randomBytes(nonceLength);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce);
    const json = JSON.stringify({ value: defaultPayloadConverter.fromPayload<unknown>(payload) });
    const sealed = Buffer.concat([cipher.update(json), cipher.final()]);
    return { metadata: { encoding }, data: Buffer.concat([nonce, cipher.getAuthTag(), sealed]) };
  }

  /** A forged payload reads as `undefined`. Throwing would let one forged signal jam a workflow for good. */
  private open({ data }: Payload): Payload {
    try {
      const bytes = Buffer.from(data ?? []);
      const decipher = createDecipheriv('aes-256-gcm', this.key, bytes.subarray(0, nonceLength), {
        authTagLength: tagLength,
      });
      decipher.setAuthTag(bytes.subarray(nonceLength, nonceLength + tagLength));
      const json = Buffer.concat([
        decipher.update(bytes.subarray(nonceLength + tagLength)),
        decipher.final(),
      ]);
      return defaultPayloadConverter.toPayload((JSON.parse(json.toString()) as { value: unknown }).value);
    } catch {
      return defaultPayloadConverter.toPayload(undefined);
    }
  }
}
