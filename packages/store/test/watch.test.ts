import { describe, expect, test } from 'vitest';
import { simulateStores } from './stores.js';

function record(collection, options) {
  const changes = [];
  const end = collection.watch((change) => changes.push(change), options);
  return { changes, end };
}

describe('watch', () => {
  test('reports each change, here and on a peer, after the write has returned', async () => {
    const {
      stores: [a, b],
      network,
    } = simulateStores();
    const map = a.createMap('m');
    const [here, there] = [record(map), record(b.createMap('m'))];
    map.set('k', 1);
    map.set('k', 2);
    map.delete('k');
    map.delete('k');
    map.set('brief', 3, { ttl: 50 });
    expect(here.changes).toEqual([]);
    await network.run(3000);

    const expected = (local) => [
      { type: 'set', key: 'k', value: 1, local },
      { type: 'set', key: 'k', value: 2, local },
      { type: 'delete', key: 'k', local },
      { type: 'set', key: 'brief', value: 3, local },
      { type: 'expire', key: 'brief', local: false },
    ];
    expect(here.changes).toStrictEqual(expected(true));
    expect(there.changes).toStrictEqual(expected(false));
  });

  test('reports what a repair changes, and an overwrite never as a delete', async () => {
    const {
      stores: [a, b],
      links: [{ cut }],
      link,
      converge,
    } = simulateStores();
    const map = a.createMap('m');
    map.set('kept', 1);
    map.set('gone', 1);
    await converge();
    cut();
    map.set('kept', 2);
    map.delete('gone');
    const { changes } = record(b.createMap('m'));
    link(a, b);
    await converge();
    expect(changes.map(({ type, key }) => `${type} ${key}`)).toEqual(['set kept', 'delete gone']);
  });

  test('a losing sibling is reported only if it stays to be read', async () => {
    const { stores, network, hostOf } = simulateStores();
    hostOf(stores[1]).setClockOffset(1);
    const [a, b] = stores.map((store) => store.createMap('m'));
    for (const [index, map] of [a, b].entries()) {
      for (const key of ['deleted', 'expired', 'outlived']) {
        map.set(key, index, { ttl: key === 'outlived' && index === 0 ? 200 : 100 - index });
      }
    }
    await network.run(10);
    expect([a.siblings('deleted').length, a.get('outlived')]).toEqual([2, 1]);
    const watches = [record(a), record(b)];
    a.delete('deleted');
    await network.run(150);
    for (const { changes } of watches) {
      expect(changes.map(({ type, key }) => `${type} ${key}`).sort()).toEqual([
        'delete deleted',
        'expire expired',
        'set outlived',
      ]);
    }
  });

  test('takes a prefix, starts with what is there, and ends by its function or a signal', async () => {
    const {
      stores: [store],
      network,
    } = simulateStores({ size: 1 });
    const set = store.createSet('s');
    const controller = new AbortController();
    set.add('old', { id: 'a1' });
    const byFunction = record(set, { prefix: 'a', initial: true });
    const bySignal = record(set, { signal: controller.signal });
    set.add('new', { id: 'a2' });
    set.add('other', { id: 'b1' });
    await network.run(1);
    set.remove('a1');
    byFunction.end();
    controller.abort();
    await network.run(1);
    expect(byFunction.changes.map(({ value }) => value)).toEqual(['old', 'new']);
    expect(bySignal.changes.map(({ value }) => value)).toEqual(['new', 'other']);
    expect(store.stats().watchers).toBe(0);
  });

  test('a listener that throws, rejects or changes its value disturbs nobody', async () => {
    const errors = [];
    const {
      stores: [store],
      network,
    } = simulateStores({ size: 1, onError: (error) => errors.push(error.message) });
    const map = store.createMap('m');
    map.watch(({ value }) => {
      value.push('changed');
      throw new Error('thrown');
    });
    map.watch(() => Promise.reject(new Error('rejected')));
    const { changes } = record(map);
    map.set('k', []);
    await network.run(1);
    expect([errors, changes[0].value]).toEqual([['thrown', 'rejected'], []]);
  });

  test('the store watches collections that nobody here has opened', async () => {
    const {
      stores: [a, b],
      converge,
    } = simulateStores();
    const { changes } = record(b, { collection: 'm' });
    a.createMap('m').set('k', 1);
    a.createMap('n').set('k', 1);
    await converge();
    expect(changes).toEqual([
      { collection: 'm', kind: 'map', type: 'set', key: 'k', value: 1, local: false },
    ]);
  });
});

describe('waitFor', () => {
  test('resolves as soon as the write arrives', async () => {
    const {
      stores: [a, b],
      network,
    } = simulateStores();
    const entry = a.createSet('s').add('code');
    a.createMap('m').set('k', 1);
    const waits = Promise.all([b.createSet('s').waitFor(entry.id), b.createMap('m').waitFor('k')]);
    expect(await network.settle(waits)).toEqual([entry, 1]);
    expect(network.elapsedMs).toBeLessThan(10);
    expect(b.stats().waitingCalls).toBe(0);
  });

  test('gives undefined at the timeout, or at once for an id that was removed', async () => {
    const {
      stores: [a, b],
      network,
    } = simulateStores();
    const { id } = a.createSet('s').add('code');
    a.createSet('s').remove(id);
    expect(await network.settle(b.createSet('s').waitFor(id))).toBeUndefined();
    const removedAt = network.elapsedMs;
    expect(removedAt).toBeLessThan(10);
    expect(await network.settle(b.createSet('s').waitFor('never'))).toBeUndefined();
    expect(network.elapsedMs - removedAt).toBe(1000);
  });

  test('rejects with the reason of its signal, and ends when the store closes', async () => {
    const {
      stores: [store],
    } = simulateStores({ size: 1 });
    const map = store.createMap('m');
    const controller = new AbortController();
    const aborted = map.waitFor('k', { signal: controller.signal });
    const closed = map.waitFor('k', { timeout: Infinity });
    controller.abort(new Error('gone'));
    await expect(aborted).rejects.toThrow('gone');
    store.close();
    expect(await closed).toBeUndefined();
    await expect(map.waitFor('k', { timeout: NaN })).rejects.toMatchObject({
      code: 'INVALID_OPTION',
    });
  });
});
