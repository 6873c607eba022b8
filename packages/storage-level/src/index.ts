export { DataDirError, type DataDirErrorCode } from './errors.js';
export { lockFolder } from './folder-lock.js';
export { type LevelStorageOptions, levelStorage } from './level-storage.js';
