// Fills one replicated map, and merges each change into another.

import { ORMap } from '@uncorded/crdt';
import { applyUpdate, Doc } from 'yjs';
import { serveCalls } from '../harness/remote.js';
import { perSecond } from '../harness/timing.js';
import { type Document, documentFor, newKeys } from '../harness/workload.js';

const KEYS = 200_000;

/** `set` gives what is sent to the other replica, and `merge` takes it. */
interface Pair<Change> {
  set(key: string, value: Document): Change;
  merge(change: Change): unknown;
  mergedCount(): number;
}

async function measure<Change>(pair: Pair<Change>) {
  const keys = newKeys(KEYS);
  const changes: Change[] = [];
  const sets = await perSecond(KEYS, () => {
    for (let index = 0; index < KEYS; index++)
      changes.push(pair.set(keys[index]!, documentFor(index)));
  });
  const merges = await perSecond(KEYS, () => {
    for (const change of changes) pair.merge(change);
  });
  if (pair.mergedCount() !== KEYS) throw new Error('The second replica lacks keys.');
  return { sets, merges };
}

const calls = {
  ours() {
    const [a, b] = [new ORMap<Document>(), new ORMap<Document>()];
    return measure({
      set: (key, value) => a.set(key, value),
      merge: (delta) => b.merge(delta),
      mergedCount: () => b.size,
    });
  },
  yjs() {
    const [a, b] = [new Doc(), new Doc()];
    const map = a.getMap<Document>();
    let update: Uint8Array;
    a.on('update', (bytes: Uint8Array) => {
      update = bytes;
    });
    return measure({
      set(key, value) {
        map.set(key, value);
        return update;
      },
      merge: (bytes) => applyUpdate(b, bytes),
      mergedCount: () => b.getMap().size,
    });
  },
};

export type MapCalls = typeof calls;

serveCalls(calls);
