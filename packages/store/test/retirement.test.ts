import { expect, test } from 'vitest';
import { FrameType } from '../src/replication/frames.js';
import { simulateStores } from './stores.js';

const codes = (store) => store.createSet('codes');

test('a successor answers for what a retiring member added before and adds after', async () => {
  const { stores, links, network } = simulateStores();
  const [a, b] = stores;
  const entries = [codes(a).add('before')];
  a.retire(1000);
  await network.run(50);
  entries.push(codes(a).add('after'));
  const own = codes(a).add('taken through its successor');
  expect(await network.settle(codes(a).take(own.id))).toEqual(own);
  links[0].cut();
  for (const entry of entries) expect(await network.settle(codes(b).take(entry.id))).toEqual(entry);
  expect(await network.settle(codes(b).take(own.id))).toBeUndefined();
});

test('members that all retire keep answering, and pass all on to one that comes later', async () => {
  const { stores, links, network, start, link } = simulateStores();
  const kept = stores.map((store) => codes(store).add('kept'));
  const early = codes(stores[0]).add('early');
  for (const store of stores) store.retire(1000);
  await network.run(5000);
  const requests = links[0].there.sent.filter((frame) => frame[0] === FrameType.handOver);
  expect(requests).toHaveLength(1);
  expect(await network.settle(codes(stores[1]).take(early.id))).toEqual(early);

  const newcomer = start();
  const toNewcomer = stores.map((store) => link(store, newcomer));
  await network.run(100);
  for (const { cut } of toNewcomer) cut();
  for (const entry of kept) {
    expect(await network.settle(codes(newcomer).take(entry.id))).toEqual(entry);
  }
});

test('it finds another successor for later entries when the first has gone', async () => {
  const { stores, links, network, start, link } = simulateStores();
  const [a] = stores;
  a.retire(1000);
  await network.run(50);
  links[0].cut();
  const entry = codes(a).add('late');
  const next = start();
  const { cut } = link(a, next);
  await network.run(100);
  cut();
  expect(await network.settle(codes(next).take(entry.id))).toEqual(entry);
});

test('it goes on answering while its only peer is stalled', async () => {
  const { stores, links, network, converge } = simulateStores();
  const entry = codes(stores[0]).add('code');
  await converge();
  links[0].there.isHeld = true;
  stores[0].retire(1000);
  await network.run(50);
  expect(await network.settle(codes(stores[0]).take(entry.id, { timeout: 0 }))).toEqual(entry);
});

test('once it resumes, it answers for new entries and inherits again', async () => {
  const { stores, links, network } = simulateStores();
  const [a, b] = stores;
  const old = codes(a).add('old');
  a.retire(1000);
  await network.run(50);
  a.resume();
  const fresh = codes(a).add('fresh');
  expect(await network.settle(b.handOver(1000))).toBe('inherited');
  links[0].cut();
  for (const entry of [old, fresh]) {
    expect(await network.settle(codes(a).take(entry.id))).toEqual(entry);
  }
});

test('a peer that refused while it was retiring too is asked the next time', async () => {
  const { stores, links, network } = simulateStores();
  const [a, b] = stores;
  const entry = codes(a).add('code');
  for (const store of stores) store.retire(1000);
  await network.run(5000);
  for (const store of stores) store.resume();
  a.retire(1000);
  await network.run(50);
  links[0].cut();
  expect(await network.settle(codes(b).take(entry.id))).toEqual(entry);
});

test.each(Array.from({ length: 12 }, (_, seed) => seed))(
  'each entry is won once, however retiring, resuming and leaving interleave (seed %i)',
  async (seed) => {
    const { stores, network, hostOf } = simulateStores({ size: 3, seed });
    const { random } = hostOf(stores[0]);
    const pick = (items) => items[Math.floor(random.fraction() * items.length)];
    const ids = [];
    const takes = [];
    for (let step = 0; step < 60; step++) {
      ids.push(codes(pick(stores)).add(step).id);
      const id = pick(ids);
      for (const store of stores) takes.push(codes(store).take(id, { timeout: 1000 }));
      const store = pick(stores);
      pick([() => store.retire(1000), () => store.resume(), () => {}])();
      await network.run(pick([0, 1, 3]));
    }
    await network.settle(stores[0].handOver(1000));
    for (const id of ids) takes.push(codes(stores[1]).take(id));
    const won = (await network.settle(Promise.all(takes))).filter(Boolean);
    expect(won.map(({ id }) => id).sort()).toEqual(ids.sort());
  },
);

test('a change counts as shared once a peer has confirmed it, or has the same state', async () => {
  const { stores, links, network } = simulateStores();
  const [a] = stores;
  const shared = [];
  const note = () => shared.push(!a.hasUnsharedChanges);
  note();
  codes(a).add(1);
  note();
  await network.settle(a.flush({ peers: 1 }));
  note();
  codes(a).add(2);
  await network.run(2500);
  note();
  links[0].there.isHeld = true;
  codes(a).add(3);
  await network.run(2500);
  note();
  expect(shared).toEqual([true, false, true, true, false]);
});
