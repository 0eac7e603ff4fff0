export { profiles } from './app.module';
export { migrations } from './migrations';
