import { seededRandom } from '@uncorded/transport';
import { describe, expect, test } from 'vitest';
import { createStore } from '../src/index.js';
import { FrameType, MAX_KILLS_PER_FRAME } from '../src/replication/frames.js';
import { simulateStores } from './stores.js';

const pushes = (wire) => wire.sent.filter((frame) => frame[0] === FrameType.push);

function fill(store, count, value = 'x'.repeat(100)) {
  const map = store.createMap('m');
  for (let index = 0; index < count; index++) map.set(`k${index}`, value);
  return map;
}

describe('push', () => {
  test('the writes of one turn share a frame, and every peer gets the same one', async () => {
    const {
      stores: [a],
      links: [toB, toC],
      converge,
    } = simulateStores({ size: 3 });
    fill(a, 100);
    await converge();
    expect(pushes(toB.there)).toHaveLength(1);
    expect(pushes(toC.there)[0]).toBe(pushes(toB.there)[0]);
  });

  test('many deletes in one turn come in frames that a peer can merge one by one', async () => {
    const { stores, links, converge } = simulateStores();
    const map = fill(stores[0], 5000);
    await converge();
    const [{ there }] = links;
    there.isHeld = true;
    map.clear({ prefix: 'k' });
    const theirs = stores[1].createMap('m');
    while (theirs.size === 5000 && there.inFlight.length > 0) there.deliver(1);
    expect(theirs.size).toBe(5000 - MAX_KILLS_PER_FRAME);
  });

  test('a value at the limit fits in maxFrameBytes, even behind a nearly full frame', async () => {
    const {
      stores: [a, b],
      links: [{ there }],
      converge,
    } = simulateStores({ limits: { maxValueBytes: 20_000_000 } });
    fill(a, 1, 'x'.repeat(65_000)).set('k'.repeat(8192), new Uint8Array(19_999_995));
    await converge();
    expect(b.createMap('m').size).toBe(2);
    expect(createStore({ limits: { maxValueBytes: 1 } }).maxFrameBytes).toBe(
      createStore().maxFrameBytes,
    );
    expect(Math.max(...there.sent.map((frame) => frame.length))).toBeLessThanOrEqual(
      a.maxFrameBytes,
    );
  });

  test('a peer that stops reading costs bounded memory, and catches up later', async () => {
    const {
      stores: [a, b],
      links: [{ there }],
      network,
      converge,
    } = simulateStores({ limits: { maxQueueBytes: 200_000 } });
    await network.run(10);
    there.isHeld = true;
    const map = a.createMap('m');
    for (let index = 0; index < 200; index++) {
      map.set(`k${index}`, 'x'.repeat(10_000));
      await network.run(1);
      expect(a.stats().queuedBytes).toBeLessThanOrEqual(200_000);
    }
    expect(a.stats().queuesDropped).toBe(1);
    there.release();
    expect(await converge()).toBeLessThan(100);
    expect(b.createMap('m').size).toBe(200);
  });
});

describe('repair', () => {
  test('fills the gap of one lost delta', async () => {
    const {
      stores: [a, b],
      links: [{ there }],
      network,
      converge,
    } = simulateStores();
    for (const key of ['first', 'lost', 'last']) {
      await network.run(10);
      there.filter = () => key !== 'lost';
      a.createMap('m').set(key, 1);
    }
    await network.run(10);
    expect([...b.createMap('m').keys()]).toEqual(['first', 'last']);
    await converge();
    expect(b.createMap('m').has('lost')).toBe(true);
  });

  test('a newcomer asks one of its equal peers, once', async () => {
    const { stores, start, link, network, converge } = simulateStores({ size: 4 });
    fill(stores[0], 100);
    await converge();
    const newcomer = start();
    const links = stores.map((store) => link(store, newcomer));
    await network.run(100);
    expect(newcomer.stats()).toMatchObject({ records: 100, repairsReceived: 1 });
    expect(links.map(({ back }) => back.caughtUp.length > 0)).toEqual([true, true, true, true]);
  });

  test('members that flush as they meet ask each other once', async () => {
    const { start, link, network } = simulateStores({ size: 0 });
    const stores = [start(), start()];
    fill(stores[0], 100).delete('k0');
    await network.run(10);
    link(...stores);
    await network.settle(Promise.all(stores.map((store) => store.flush({ peers: 1 }))));
    await network.run(100);
    expect(stores.map((store) => store.stats().repairsReceived)).toEqual([1, 1]);
    expect(stores[1].createMap('m').size).toBe(99);
  });

  test('carries data between members that have no link', async () => {
    const {
      stores: [a, , c],
      links: [, aToC],
      converge,
    } = simulateStores({ size: 3 });
    aToC.cut();
    a.createMap('m').set('k', 1);
    await converge();
    expect(c.createMap('m').get('k')).toBe(1);
  });

  test('a member that returns brings nothing back, even through a fresh one', async () => {
    const {
      stores: [a, stale],
      links: [{ cut }],
      start,
      link,
      converge,
    } = simulateStores();
    const map = fill(a, 100);
    await converge();
    cut();
    map.clear();
    const fresh = start();
    link(stale, fresh);
    await converge(stale, fresh);
    link(a, fresh);
    await converge(a, stale, fresh);
    expect([a, stale, fresh].map((store) => store.stats().records)).toEqual([0, 0, 0]);
  });

  test('cut again and again, it keeps its progress and never hides an overwritten key', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      link,
      converge,
    } = simulateStores();
    fill(a, 5000);
    await converge();
    first.cut();
    fill(a, 5000, 'y'.repeat(100));
    const types = new Set();
    b.createMap('m').watch(({ type }) => types.add(type));

    let attempts = 0;
    let bytes = 0;
    while (a.stats().stateHash !== b.stats().stateHash) {
      const { there, cut } = link(a, b);
      const before = b.stats().stateHash;
      await network.until(() => b.stats().stateHash !== before);
      cut();
      attempts++;
      bytes += there.sent.find((frame) => frame[0] === FrameType.repair)?.length ?? 0;
      expect(b.createMap('m').size).toBe(5000);
    }
    expect(attempts).toBeGreaterThan(5);
    expect(bytes).toBeLessThan(5000 * 120);
    expect([...types]).toEqual(['set']);
  });

  test('answers from one moment, though keys are overwritten meanwhile and those pushes are lost', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      link,
      converge,
    } = simulateStores();
    fill(a, 5000);
    await converge();
    first.cut();
    fill(a, 5000, 'y'.repeat(100));
    const { there, back } = link(a, b);
    there.filter = (frame) => frame[0] !== FrameType.push;
    await network.until(() => a.stats().repairsSent === 1);
    fill(a, 5000, 'z'.repeat(100));
    await network.until(() => back.caughtUp.length > 0);
    expect(new Set(b.createMap('m').values())).toEqual(new Set(['y'.repeat(100)]));
    expect(b.createMap('m').size).toBe(5000);
  });

  test('a new member is sent the data once, and asks the next peer if one stalls', async () => {
    const {
      stores: [a, b],
      network,
      start,
      link,
      converge,
    } = simulateStores();
    fill(a, 5000);
    await converge();
    const fresh = start();
    const links = [link(a, fresh), link(b, fresh)];
    await converge(a, fresh);
    expect(links[0].there.bytes + links[1].there.bytes).toBeLessThan(5000 * 120);

    const next = start();
    const stalling = link(a, next);
    await network.until(() => next.stats().records > 0);
    stalling.there.isHeld = true;
    link(b, next);
    await converge(b, next);
    expect(next.stats().repairsStalled).toBe(1);
    await network.until(() => stalling.back.closedWith !== undefined);
    expect(stalling.back.closedWith.code).toBe('PEER_STALLED');
  });

  test.each([
    ['slow', 50, true],
    ['fast', 1, false],
  ])(
    'on a %s link, with %i ms for a frame, compression of records is %s',
    async (_, delayMs, pays) => {
      const {
        stores: [a, b],
        link,
        converge,
      } = simulateStores({ linked: false, window: 1, delayMs });
      fill(a, 50_000);
      const { there } = link(a, b);
      await converge();
      expect(there.bytes < 50_000 * 20).toBe(pays);
    },
  );

  test.each([
    [false, true],
    [true, false],
  ])("with isEncrypted %s, a repair's size shows a right guess: %s", async (isEncrypted, shows) => {
    const secret = 'q8Zr1vXw0LkT7yHcM3nB5dFs9gJp2eUa'.repeat(2);
    const sizes = [];
    for (const guess of [secret, [...secret].reverse().join('')]) {
      const { stores, link, converge } = simulateStores({ linked: false, isEncrypted });
      const map = stores[0].createMap('m');
      for (const [key, value] of ['x'.repeat(200), secret, guess].entries())
        map.set(`${key}`, value);
      const { there } = link(...stores);
      await converge();
      sizes.push(there.bytes);
    }
    expect(sizes[0] < sizes[1]).toBe(shows);
  });

  test('a few scattered changes among many keys cost a small exchange', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      link,
      converge,
    } = simulateStores();
    const map = fill(a, 50_000, 0);
    for (let index = 0; index < 50_000; index += 3) map.set(`k${index}`, 1);
    await converge();
    first.cut();
    for (let index = 0; index < 50_000; index += 5000) map.delete(`k${index + 1}`);
    const { there, back } = link(a, b);
    await converge();
    await network.run(100);
    expect(there.bytes + back.bytes).toBeLessThan(3000);
  });

  test('a mass removal comes in pieces, so that none holds the event loop for long', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      link,
      converge,
    } = simulateStores();
    const map = fill(a, 30_000, 0);
    await converge();
    first.cut();
    map.clear();
    link(a, b);
    for (let left = 30_000; left > 0; left = b.stats().records) {
      await network.until(() => b.stats().records < left);
      expect(left - b.stats().records).toBeLessThan(7000);
    }
  });

  test('tells whether it came from a ready peer, and a peer that becomes ready says so', async () => {
    const {
      stores: [a],
      links: [{ back }],
      network,
    } = simulateStores();
    await network.run(20);
    expect(new Set(back.caughtUp)).toEqual(new Set([false]));
    a.setReady(true);
    await network.run(5);
    expect(back.caughtUp.at(-1)).toBe(true);
  });

  test('idle members exchange a few bytes a second, however much they hold', async () => {
    const {
      stores: [a],
      links: [{ there }],
      network,
      converge,
    } = simulateStores();
    fill(a, 5000);
    await converge();
    await network.run(2000);
    const before = there.bytes;
    await network.run(10_000);
    expect(there.bytes - before).toBeLessThanOrEqual(10 * 20);
  });
});

test.each(Array.from({ length: 30 }, (_, seed) => seed))(
  'stores converge under random faults, seed %i',
  async (seed) => {
    const { stores, links, network, link, converge } = simulateStores({
      size: 3,
      seed,
      limits: { maxQueueBytes: 2000 },
    });
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random.fraction() * items.length)];
    const pairs = [
      [0, 1],
      [0, 2],
      [1, 2],
    ];
    const key = () => pick([...'abcdef']);
    const setOf = (store) => store.createExpiringSet('s', { ttl: 2000, createId: key });
    // Each store's watchers must be able to keep an exact copy.
    const mirrors = stores.map((store) => {
      const mirror = new Map();
      store.watch(({ collection, type, key, value }) =>
        type === 'set' ? mirror.set(collection + key, value) : mirror.delete(collection + key),
      );
      return mirror;
    });
    const actions = [
      (step) =>
        pick(stores)
          .createMap('m')
          .set(key(), step, { ttl: pick([50, 3000, Infinity]) }),
      () => pick(stores).createMap('m').delete(key()),
      (step) => setOf(pick(stores)).add(step, { ttl: pick([null, 20, Infinity]) }),
      () => random.fraction() < 0.3 && setOf(pick(stores)).remove(key()),
      () => Object.assign(pick(links)[pick(['there', 'back'])], { isHeld: true }),
      () => pick(links)[pick(['there', 'back'])].release(),
      () => {
        const index = pick([0, 1, 2]);
        links[index].cut();
        links[index] = link(...pairs[index].map((position) => stores[position]));
      },
    ];
    for (let step = 0; step < 400; step++) {
      pick(actions)(step);
      await network.run(pick([0, 1, 1, 5, 100]));
    }
    for (const { there, back } of links) for (const wire of [there, back]) wire.release();
    await network.run(5000);
    await converge();

    const contents = stores.map(
      (store) =>
        new Map([
          ...Array.from(store.createMap('m'), ([key, value]) => [`m${key}`, value]),
          ...Array.from(setOf(store), ({ id, doc }) => [`s${id}`, doc]),
        ]),
    );
    expect(contents).toEqual(Array(3).fill(contents[0]));
    expect(mirrors).toEqual(contents);
  },
);
