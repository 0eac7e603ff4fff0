// For tests. `@nross/cli/start` is apart, because it loads every service.
export * from './installation/data-folder';
export * from './installation/ports';
export * from './sandbox/office';
export * from './sandbox/papers';
export * from './sandbox/people';
export * from './stack';
