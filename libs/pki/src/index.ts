export {
  type AuthorityName,
  createIssuingCertificate,
  createRootCertificate,
  createServerCertificate,
  createUserCertificate,
  fingerprintOf,
  type Validity,
} from './certificates';
export { createCrl, type CrlEntry, type CrlReason } from './crl';
export { type Holder, holderOf } from './distinguished-names';
export type { StatusUrls } from './extensions';
export type { Issuer } from './issuer';
export { generateKey, type KeyKind, keySigner, type Signer } from './keys';
export { answerOcsp, type CertificateStatus } from './ocsp';
export { randomSerial } from './serials';
export { createSigningRequest, readSigningRequest } from './signing-requests';
export { UnreadableInput } from './unreadable-input';
