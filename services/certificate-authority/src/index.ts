export { certificateAuthority } from './app.module';
export { migrations } from './migrations';
export {
  Authority,
  type Generation,
  openAuthority,
  storedAuthority,
  type StoredAuthority,
} from './keys/authority';
export { KeyError, type KeyOptions } from './keys/key-files';
export { KeyFolder } from './keys/key-folder';
export { Root } from './keys/root';
