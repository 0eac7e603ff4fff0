// Stands for @node-rs/argon2 in the desk program. That package's binary needs a C++ runtime that a new Windows lacks.
// @ts-expect-error Only the desk program's build fetches it.
import { argon2id } from 'hash-wasm';

/**
 * @param {string} password
 * @param {{ salt: Buffer, memoryCost: number, timeCost: number, parallelism: number, outputLen: number }} options
 */
export async function hashRaw(password, { salt, memoryCost, timeCost, parallelism, outputLen }) {
  const hash = await argon2id({
    // It throws at an empty password, which must count as a wrong one. No token has either of these two.
    password: password || '\0',
    ...{ salt, parallelism, memorySize: memoryCost, iterations: timeCost, hashLength: outputLen },
    outputType: 'binary',
  });
  return Buffer.from(hash);
}
