export * from './json-log';
export * from './problems';
export * from './single-page-app';
