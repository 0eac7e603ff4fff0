// This entry loads no service.
export * from './office';
export * from './papers';
export * from './people';
