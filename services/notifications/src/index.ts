export { notifications } from './app.module';
export { migrations } from './migrations';
