export { readLegacyFiles, type LegacyPaths } from './legacy-files';
export { prepareMove } from './move-in';
