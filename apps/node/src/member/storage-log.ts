import type { Storage, StoreOptions } from '@uncorded/store';
import { codeOf, messageOf } from '../errors.js';
import type { ThrottledLog } from './throttled-log.js';

/** The store's options for a storage whose failures, and the ends of them, are logged. */
export function loggedStorage(
  storage: Storage,
  log: ThrottledLog,
): Pick<StoreOptions, 'storage' | 'onStorageError'> {
  let failures = 0;
  let code = '';
  return {
    storage: {
      load: () => storage.load(),
      async write(batch, options) {
        await storage.write(batch, options);
        if (failures > 0) log.warn('storage', { failures }, 'changes are being stored again');
        failures = 0;
      },
      close() {
        // The failure itself may have been throttled, and this one is for good.
        if (failures > 0) log.error(code, { code }, 'closed without storing its last changes');
        return storage.close();
      },
    },
    onStorageError(error) {
      failures++;
      code = codeOf(error);
      log.error(code, { code, reason: messageOf(error) }, 'cannot store changes');
    },
  };
}
