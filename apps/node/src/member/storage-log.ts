import type { Storage, StoreOptions } from '@uncorded/store';
import { codeOf, messageOf } from '../errors.js';
import type { ThrottledLog } from './throttled-log.js';

/** The store's options for a storage whose failures, and the ends of them, are logged. */
export function loggedStorage(
  storage: Storage,
  log: ThrottledLog,
): Pick<StoreOptions, 'storage' | 'onStorageError'> {
  let failures = 0;
  return {
    storage: {
      load: () => storage.load(),
      async write(batch, options) {
        await storage.write(batch, options);
        if (failures > 0) log.warn('storage', { failures }, 'changes are being stored again');
        failures = 0;
      },
      close: () => storage.close(),
    },
    onStorageError(error) {
      failures++;
      const code = codeOf(error);
      log.error(code, { code, reason: messageOf(error) }, 'cannot store changes');
    },
  };
}
