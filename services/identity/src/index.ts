export { identity } from './app.module';
export { migrations } from './migrations';
