export type {
  DeskOptions,
  Installation,
  PasswordRecord,
  TokenDriver,
  TokenRole,
  TokenSession,
  TokenState,
} from './driver';
export { deriveKey, randomSalt } from './derive-key';
export { openHsmKey, createHsmKey, type HsmKey } from './pkcs11/hsm-keys';
export { Pkcs11Tokens } from './pkcs11/pkcs11-tokens';
export { seal, unseal } from './software/sealing';
export { SoftwareTokens } from './software/software-tokens';
export { TokenError, type TokenErrorCode } from './token-error';
export { type Certify, type ResetTerms, type TokenInfo, type TokenOptions, Tokens } from './tokens';
