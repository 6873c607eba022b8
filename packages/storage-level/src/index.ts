export { DataDirError, type DataDirErrorCode } from './errors.js';
export { type LevelStorageOptions, levelStorage } from './level-storage.js';
