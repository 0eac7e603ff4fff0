export { audit } from './app.module';
export { migrations } from './migrations';
