export type {
  Installation,
  PasswordRecord,
  TokenDriver,
  TokenRole,
  TokenSession,
  TokenState,
} from './driver';
export { SoftwareTokens } from './software/software-tokens';
export { TokenError, type TokenErrorCode } from './token-error';
export { type Certify, type TokenInfo, type TokenOptions, Tokens } from './tokens';
