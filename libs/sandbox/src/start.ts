// Apart from the index, because it loads every service.
export { runDemo } from './demo';
export { startWithSandbox } from './start-with-sandbox';
