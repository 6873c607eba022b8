import type { Storage } from '@uncorded/store';

/** A storage that outlives the runs of one member, and no process. */
export function memoryDisk(): Storage {
  const entries = new Map<string, Uint8Array>();
  return {
    load: async () => [...entries],
    async write(batch) {
      for (const [key, bytes] of batch) {
        if (bytes) entries.set(key, Uint8Array.from(bytes));
        else entries.delete(key);
      }
    },
    async close() {},
  };
}
