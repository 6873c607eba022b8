import type { TestMember } from '@uncorded/node/testing';
import { BATCH, msOf } from '../harness/timing.js';
import { documentFor, newDocument, newKeys, sampleOf, TTL_MS } from '../harness/workload.js';

export const PAGE_ITEMS = 100;

const EVERYWHERE = { peers: 'all', timeout: 50_000 } as const;

/** What a member is asked to do. It sets no timer, so it runs on simulated time too. */
export function workOn(db: TestMember) {
  const sessions = db.createMap('sessions', { ttl: TTL_MS });
  let keys: string[] = [];

  async function write(map: typeof sessions, written: string[], batch: number): Promise<void> {
    for (const [index, key] of written.entries()) {
      map.set(key, documentFor(index));
      if ((index + 1) % batch === 0 || index + 1 === written.length) await db.flush(EVERYWHERE);
    }
  }

  return {
    status() {
      const { links, store } = db.stats();
      return {
        links: links.open,
        stateHash: store.stateHash,
        records: store.records,
        replicationBytes: store.bytesSent + store.bytesReceived,
      };
    },
    flush: () => db.flush(EVERYWHERE),

    load(count: number) {
      keys = newKeys(count);
      return write(sessions, keys, BATCH);
    },
    /** Keys picked at random, so the data keeps its size. Every peer confirms each batch. */
    overwriteMs(count: number, batch: number) {
      const picked = sampleOf(keys, count);
      return msOf(() => write(sessions, picked, batch));
    },
    readMs(count: number) {
      const picked = sampleOf(keys, count);
      return msOf(() => {
        for (const key of picked) {
          if (sessions.get(key) === undefined) throw new Error('A key is missing.');
        }
      });
    },

    loadOther: (name: string, count: number) => write(db.createMap(name), newKeys(count), BATCH),
    firstPageMs: (name: string) =>
      msOf(async () => {
        const { items } = await db.createMap(name).page({ limit: PAGE_ITEMS });
        if (items.length !== PAGE_ITEMS) throw new Error('The first page is short.');
      }),
    laterPagesMs(count: number) {
      // Not from the last sixteenth of the keys, where a page could be short.
      const starts = sampleOf([...'0123456789abcde'], count).map(
        (digit) => digit + newKeys(1)[0]!.slice(1),
      );
      return msOf(async () => {
        for (const after of starts) {
          const { items } = await sessions.page({ after, limit: PAGE_ITEMS });
          if (items.length !== PAGE_ITEMS) throw new Error('A later page is short.');
        }
      });
    },

    leave: () => db.leave(),
    /** Of `count` different keys, deletes half and overwrites the rest. */
    async change(count: number) {
      const picked = new Set<string>();
      while (picked.size < count) picked.add(sampleOf(keys, 1)[0]!);
      for (const [index, key] of [...picked].entries()) {
        if (index % 2) sessions.delete(key);
        else sessions.set(key, newDocument());
      }
      keys = keys.filter((key) => !picked.has(key));
      await db.flush(EVERYWHERE);
    },
    /** From `join`, until `count` keys have changed here. */
    rejoinMs: (seed: string, count: number) =>
      new Promise<number>((resolve, reject) => {
        const changed = new Set<string>();
        const startMs = performance.now();
        const stop = sessions.watch(({ key }) => {
          if (changed.add(key).size < count) return;
          resolve(performance.now() - startMs);
          stop();
        });
        db.join(seed).catch(reject);
      }),
  };
}

export type Work = ReturnType<typeof workOn>;
