export * from './api-client';
export * from './seat';
