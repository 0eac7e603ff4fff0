export * from './activities';
export { identityOf } from './identities';
export { releasedFormOf } from './released-forms';
export { cause, holder, type Cause, type Holder } from './shapes';
