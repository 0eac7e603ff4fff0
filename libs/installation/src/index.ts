// This entry loads no service. Those that do are listed in tsconfig.base.json, so that a command loads only what it needs.
export * from './folder/data-folder';
export * from './folder/json-files';
export * from './folder/ports';
