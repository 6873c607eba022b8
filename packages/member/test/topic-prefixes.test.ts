import { expect, test } from 'vitest';
import { simulate } from './cluster.js';

/** Subscribes, and gives the list of what it hears: each message's topic, and each gap. */
function listen(member, wanted, options = {}) {
  const heard = [];
  const onGap = (gap) => heard.push(gap);
  member.subscribe(wanted, (_, { topic }) => heard.push(topic), { onGap, ...options });
  return heard;
}

async function pair(options = {}, conditions = {}) {
  const { network, start, formed } = await simulate(conditions);
  const a = start(options);
  const b = start({ ...options, seeds: [a.host.address] });
  await formed([a, b]);
  return { network, a, b, flush: () => network.settle(b.flush({ peers: 'all' })) };
}

test('a prefix hears each topic that begins so, and a message crosses the link once', async () => {
  const { network, a, b, flush } = await pair();
  const ending = new AbortController();
  const { signal } = ending;
  const wanted = [{ prefix: 'o' }, { prefix: 'orders/' }, 'orders/7'];
  const heard = wanted.map((it) => listen(b, it, { signal }));
  const own = listen(a, { prefix: '' });
  await flush();
  const topics = ['orders/7', 'orders', 'x', 'orders/', 'o'];
  for (const topic of topics) a.publish(topic, 0);
  await network.run(50);
  expect(heard).toEqual([
    ['orders/7', 'orders', 'orders/', 'o'],
    ['orders/7', 'orders/'],
    ['orders/7'],
  ]);
  expect(own).toEqual(topics);
  expect(b.stats().topics.topics[0]).toMatchObject({ topic: 'orders/7', subscribers: 3 });
  ending.abort();
  await flush();
  a.publish('orders/7', 0);
  await network.run(50);
  expect(b.stats().topics).toMatchObject({ received: 4, subscriptions: 0 });
});

test('a broken link is a gap, and the next tells only the prefixes that missed something', async () => {
  const { network, a, b, flush } = await pair();
  const [missing, quiet] = ['a/', 'b/'].map((prefix) => listen(b, { prefix }));
  await flush();
  network.partition([a.host], [b.host]);
  await network.run(30_000);
  a.publish('a/1', 0);
  network.heal();
  await network.until(() => missing.length === 2, 60_000);
  a.publish('a/2', 0);
  await network.run(50);
  expect(missing).toEqual([{ prefix: 'a/' }, { prefix: 'a/' }, 'a/2']);
  expect(quiet).toEqual([{ prefix: 'b/' }]);
});

test('a member that closes causes no gap', async () => {
  const { network, a, b, flush } = await pair();
  const heard = listen(b, { prefix: 't' });
  await flush();
  a.publish('t1', 0);
  await network.settle(a.close());
  await network.run(1000);
  expect(heard).toEqual(['t1']);
});

test('a slow peer gets a gap for its prefix, and not one for each of the many topics', async () => {
  const limits = { maxTopicQueueBytes: 200_000 };
  const { network, a, b, flush } = await pair({ limits }, { linkBytesPerSecond: 200_000 });
  const heard = listen(b, { prefix: 'user/' });
  await flush();
  const before = a.host.traffic.linkBytesSent;
  for (let count = 0; count < 50_000; count++) a.publish(`user/${'0'.repeat(50)}${count}`, 0);
  await network.run(30_000);
  expect(heard).toContainEqual({ prefix: 'user/' });
  expect(a.stats().topics.dropped).toBeGreaterThan(30_000);
  expect(a.host.traffic.linkBytesSent - before).toBeLessThan(1_500_000);
  a.publish('user/last', 0);
  await network.until(() => heard.at(-1) === 'user/last', 1000);
});

test.each([
  ['INVALID_TOPIC', { prefix: undefined }],
  ['INVALID_TOPIC', { prefix: 'p'.repeat(1025) }],
  ['INVALID_TOPIC', { prefx: 'p' }],
  ['INVALID_OPTION', { prefix: 'p', topic: 't' }],
])('a bad prefix gives %s', async (code, wanted) => {
  const [member] = (await simulate({ size: 1 })).members;
  expect(() => listen(member, wanted)).toThrow(expect.objectContaining({ code }));
});
