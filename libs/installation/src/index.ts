// This entry loads no service. What does is in `@nross/installation/start`.
export * from './folder/data-folder';
export * from './folder/json-files';
export * from './folder/ports';
