import assert from 'node:assert/strict';
import { createStore, decodeValue, encodeValue } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { deflate, writeFrame } from '../../../packages/store/src/replication/frames.js';
import { Disk } from '../../../packages/store/test/disk.js';
import { simulateStores } from '../../../packages/store/test/stores.js';
import { refused, type Target, takesAllOrNone } from '../target.js';

const values = [
  { name: 'Åsa 😀', tags: ['a', 'b'], at: new Date(1e12), bytes: Uint8Array.of(1, 2), no: null },
  [0, -1, 1.5, 300, 2 ** 40, true, [[{}]], '\ud800'],
  'text',
];

const indexes = { name: (value) => (typeof value?.name === 'string' ? value.name : undefined) };

function fill(store) {
  const map = store.createMap('map');
  for (const [index, value] of values.entries()) map.set(`key${index}`, value);
  map.set('key0', 'again', { ttl: 5000 });
  map.delete('key2');
  const codes = store.createExpiringSet('codes', { ttl: 60_000 });
  codes.add(values[0]);
  codes.remove(codes.add('used').id);
  const sessions = store.createSessionMap('sessions', { ttl: 5000, indexes });
  for (const key of ['kept', 'ended']) sessions.set(key, values[0]);
  sessions.touch('kept', { ttl: 60_000 });
  sessions.delete('ended');
  const counters = store.createCounters('counts', { window: Infinity });
  counters.increment('key', 300);
  counters.reset('key');
  counters.increment('key', -2);
}

/** All that a user could read. Whatever a store has taken in must be readable. */
function contentsOf(store) {
  const { stateHash, records, replicas } = store.stats();
  const entries = store.collections().map(({ name, kind }) => {
    const view = store.view(kind, name, kind === 'counters' ? { window: Infinity } : undefined);
    const shown = kind === 'counters' ? view.get('key') : [...view];
    return [name, shown, [...store.backup.items(kind, name)].length];
  });
  return { stateHash, records, replicas, entries };
}

/** One frame of each type, as two stores send them, and one that is compressed. */
async function frames() {
  const { stores, link, converge } = simulateStores({ linked: false });
  for (const store of stores) fill(store);
  const { there } = link(...stores);
  await converge();
  fill(stores[0]);
  await converge();
  stores[0].map('map').set('long', 'again and '.repeat(100));
  await converge();
  const replicas = ['one', 'two'];
  return [
    ...there.sent,
    deflate(there.sent.at(-1), stores[0].limits),
    ...[
      { type: 'confirm' },
      { type: 'take', serial: 1, replica: 'one', counter: 0, collection: 'scodes', key: 'key' },
      { type: 'handOver', replicas },
    ].map(writeFrame),
  ];
}

const differs = writeFrame({ type: 'compare', hash: 1, isReady: true });

export const storeTargets: Target[] = [
  {
    name: 'values',
    quickCases: 600,
    prepare: () => ({
      samples: values.map(encodeValue),
      feed(input) {
        if (!takesAllOrNone(() => decodeValue(input), ['MALFORMED_FRAME'])) return false;
        // A value that was read must survive being written back.
        const written = encodeValue(decodeValue(input));
        assert.deepEqual(encodeValue(decodeValue(written)), written);
        return true;
      },
    }),
  },
  {
    name: 'store frames',
    quickCases: 400,
    prepare: async () => ({
      samples: await frames(),
      async feed(input) {
        const { network, stores, start, link, converge } = simulateStores({ size: 1 });
        const [store] = stores;
        fill(store);
        const peer = store.connect({ id: 'peer', send: () => true, close() {} });
        // The store now awaits a comparison and a repair, so it reads those frames to their end.
        peer.receive(differs);
        await network.run(1);
        const isTaken = takesAllOrNone(
          () => peer.receive(input),
          ['MALFORMED_FRAME'],
          () => contentsOf(store),
        );
        if (!isTaken) return false;
        await network.run(5);
        peer.close();
        contentsOf(store);
        // Nothing that it took may make another store refuse its frames.
        const other = start();
        link(store, other);
        await converge(store, other);
        return true;
      },
    }),
  },
  {
    name: 'disk entries',
    quickCases: 300,
    async prepare() {
      const disk = new Disk();
      const { network, start } = simulateStores({ size: 0 });
      const store = start({ disk });
      await network.settle(store.loaded);
      fill(store);
      store.map('map').set('large', 'x'.repeat(1100));
      store.setNote('note', values[0]);
      await network.settle(store.close());
      const keys = [...disk.entries.keys()];
      return {
        samples: [...disk.entries.values()],
        feed: (input, { sample }) => loads(new Map(disk.entries).set(keys[sample], input)),
      };
    },
  },
];

async function loads(entries: Map<string, Uint8Array>): Promise<boolean> {
  const network = new SimulatedNetwork({ seed: 2 });
  const { clock, random } = network.host();
  const disk = Object.assign(new Disk(), { entries });
  const open = () => createStore({ clock, random, storage: disk.open(clock) });
  const store = open();
  const empty = contentsOf(store);
  try {
    await network.settle(store.loaded);
  } catch (error) {
    refused(error, 'STORAGE_DAMAGED', 'STORAGE_TOO_NEW');
    await network.settle(store.close());
    assert.deepEqual(contentsOf(store), empty, 'A part of a damaged disk was loaded.');
    assert.deepEqual(disk.batches, [], 'A damaged disk was written to.');
    return false;
  }
  contentsOf(store);
  store.getNote('note');
  await network.settle(store.close());
  // What it has written back must load too.
  await network.settle(open().loaded);
  return true;
}
