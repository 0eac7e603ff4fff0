import { readSigningRequest, UnreadableInput } from '@nross/pki';
import { Refusal } from '@nross/policy';

export function readRequest(csr: string) {
  try {
    return readSigningRequest(csr);
  } catch (error) {
    throw error instanceof UnreadableInput
      ? new Refusal('csr-refused', error.message, { field: 'csr' })
      : error;
  }
}
