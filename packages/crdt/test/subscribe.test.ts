import { ORMap, ORSet } from '@uncorded/crdt';
import { expect, test, vi } from 'vitest';

test('a listener hears local and merged changes, until it unsubscribes', () => {
  const map = new ORMap();
  const listener = vi.fn();
  const unsubscribe = map.subscribe(listener);
  const own = map.set('a', 1);
  const foreign = new ORMap().set('b', 2);
  map.merge(foreign);
  map.merge(foreign);
  map.delete('absent');
  unsubscribe();
  map.set('c', 3);
  expect(listener.mock.calls).toEqual([
    [['a'], { local: true, delta: own }],
    [['b'], { local: false, delta: foreign }],
  ]);
});

test('a listener sees a merge only once it is whole', () => {
  const [a, b] = [new ORMap(), new ORMap()];
  b.merge(a.set('x', 1));
  a.set('x', 2);
  a.set('y', 3);
  const seen = [];
  b.subscribe((keys) => seen.push([keys, Object.fromEntries(b), b.siblings('x').length]));
  b.merge(a.delta());
  expect(seen).toEqual([[['x', 'y'], { x: 2, y: 3 }, 1]]);
});

test('forwarding local deltas keeps a peer equal, even where no read changes', () => {
  const [a, b] = [new ORSet(), new ORSet()];
  a.subscribe((_keys, { delta }) => b.merge(delta));
  a.add('x');
  a.add('x');
  expect(b.delta()).toEqual(a.delta());
});

test('a listener may write', () => {
  const map = new ORMap();
  map.subscribe(([key]) => key === 'a' && map.set('echo', 1));
  expect(map.merge(new ORMap().set('a', 1))).toEqual(['a']);
  expect([...map.keys()]).toEqual(['a', 'echo']);
});

test('a listener that throws disturbs neither the writer nor the next listener', () => {
  const map = new ORMap();
  const next = vi.fn();
  map.subscribe(() => {
    throw new Error('broken listener');
  });
  map.subscribe(next);
  const deferred = [];
  vi.stubGlobal('queueMicrotask', (task) => deferred.push(task));
  try {
    expect(map.set('a', 1).replicas).toHaveLength(1);
  } finally {
    vi.unstubAllGlobals();
  }
  expect(next).toHaveBeenCalledOnce();
  expect(deferred[0]).toThrow('broken listener');
});
