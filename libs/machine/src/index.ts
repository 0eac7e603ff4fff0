// What any command asks of the machine that it runs on. Small commands import it, so it stays light.
export * from './folders';
export * from './named-files';
export * from './ports';
export * from './startup-error';
