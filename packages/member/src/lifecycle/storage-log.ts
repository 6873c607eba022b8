import { codeOf, messageOf, type UncordedError } from '@uncorded/error';
import type { ThrottledLog } from '@uncorded/log';
import type { Storage, StoreOptions } from '@uncorded/store';
import { lastBatchError } from '@uncorded/store/internal';

export interface LoggedStorage {
  readonly storeOptions: Pick<StoreOptions, 'storage' | 'onStorageError'>;
  /** To be asked once closing has ended: why the last batch is not stored, if it is not. */
  lastBatchError(): UncordedError | undefined;
}

/** A storage whose failures, and the ends of them, are logged. */
export function loggedStorage(storage: Storage, log: ThrottledLog): LoggedStorage {
  let failures = 0;
  let failure: unknown;
  // The store closes its storage after the last batch, so until then that batch is outstanding.
  let lastBatch: 'outstanding' | 'stored' | 'failed' = 'outstanding';
  return {
    storeOptions: {
      storage: {
        fsync: storage.fsync,
        load: () => storage.load(),
        identity: storage.identity?.bind(storage),
        leftovers: storage.leftovers?.bind(storage),
        async write(batch, options) {
          await storage.write(batch, options);
          if (failures > 0) log.warn('storage', { failures }, 'changes are being stored again');
          failures = 0;
        },
        close() {
          lastBatch = failures > 0 ? 'failed' : 'stored';
          const code = codeOf(failure);
          // The failure itself may have been throttled, and this one is for good.
          if (failures > 0) log.error(code, { code }, 'closed without storing its last changes');
          return storage.close();
        },
      },
      onStorageError(error) {
        failures++;
        if (lastBatch === 'outstanding') failure = error;
        const code = codeOf(error);
        log.error(code, { code, reason: messageOf(error) }, 'cannot store changes');
      },
    },
    lastBatchError() {
      if (lastBatch === 'stored') return undefined;
      return lastBatchError(
        'its last changes',
        lastBatch === 'failed' ? { error: failure } : undefined,
      );
    },
  };
}
