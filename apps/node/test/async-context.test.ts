import { AsyncLocalStorage } from 'node:async_hooks';
import { createServer } from '@uncorded/node';
import { expect, test } from 'vitest';

const request = new AsyncLocalStorage();

/** Each makes a member call `note`, and gives what a request does to cause that. */
const callbacks = {
  'a subscriber'(db, note) {
    db.subscribe('news', note);
    return (name) => db.publish('news', name);
  },
  'a watcher'(db, note) {
    db.createMap('map').watch(note);
    return (name) => db.createMap('map').set(name, 1);
  },
  'a listener for members'(db, note) {
    db.on('member', note);
    return (name) => db.setTags({ name });
  },
  'an index function'(db, note) {
    const map = db.createMap('map', { indexes: { name: (name) => note() && name } });
    return (name) => [map.set(name, name), map.keysBy('name', name)];
  },
  async "a lease's signal"(db, note) {
    const leases = { first: await db.acquireLease('1'), second: await db.acquireLease('2') };
    for (const { signal } of Object.values(leases)) signal.addEventListener('abort', note);
    return (name) => leases[name].release();
  },
};

test.each(Object.keys(callbacks))('%s runs in the context that set it up', async (kind) => {
  await using db = createServer({ listen: false, log: false, voters: 1 });
  const seen = [];
  const note = () => seen.push(request.getStore());
  const cause = await request.run('set-up', () => callbacks[kind](db, note));
  for (const name of ['first', 'second']) request.run(name, () => cause(name));
  await expect.poll(() => seen).toEqual(['set-up', 'set-up']);
});

test("a storage gets a batch of many requests' writes in the context of none", async () => {
  const seen = new Set();
  const storage = {
    load: async () => [],
    write: async () => void seen.add(request.getStore()),
    close: async () => {},
  };
  await using db = createServer({ listen: false, log: false, storage });
  await db.ready;
  await db.flush();
  seen.clear();
  const write = (name) => [db.createMap('map').set(name, 1), db.flush()];
  await Promise.all(['first', 'second'].flatMap((name) => request.run(name, write, name)));
  expect(seen).toEqual(new Set([undefined]));
});
