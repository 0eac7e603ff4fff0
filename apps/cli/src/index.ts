// For tests.
export * from './installation/data-folder';
export * from './installation/ports';
export * from './sandbox/office';
export * from './sandbox/papers';
export * from './sandbox/people';
export * from './stack';
