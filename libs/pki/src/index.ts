export {
  type AuthorityName,
  createIssuingCertificate,
  createRootCertificate,
  createServerCertificate,
  createUserCertificate,
  fingerprintOf,
  type Validity,
} from './certificates';
export { createCrl, type CrlEntry, type CrlReason, encodeCrlEntry } from './crl';
export { type Holder, holderOf } from './distinguished-names';
export type { StatusUrls } from './extensions';
export { normalHost } from './hosts';
export type { Issuer } from './issuer';
export { encodeEcdsa, generateKey, keyFingerprintOf, type KeyKind, keySigner, type Signer } from './keys';
export { isAmong, permittedHostsOf } from './name-constraints';
export {
  isIssuedBy,
  mayIssueAndAnswer,
  readCertificate,
  readCertificates,
  tokenAttributesOf,
} from './outside-certificates';
export { signerOf, signMessage } from './signatures';
export { type CertificateStatus, OcspResponder } from './ocsp';
export { randomSerial } from './serials';
export { createSigningRequest, readSigningRequest, requestedName } from './signing-requests';
export { UnreadableInput } from './unreadable-input';
