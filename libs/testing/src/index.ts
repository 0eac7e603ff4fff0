export * from './people';
export * from './refusals';
export * from './test-service';
export * from './use-service';
