import { expect, test } from 'vitest';
import { simulate } from './cluster.js';

/** Subscribes, and gives the list of what it hears, with 'gap' for each gap. */
function listen(member, topic = 't', listener = () => {}) {
  const heard = [];
  const hear = (message) => heard.push(message) && listener(message);
  member.subscribe(topic, hear, { onGap: () => heard.push('gap') });
  return heard;
}

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

async function subscribed(options = {}, size = 2) {
  const { network, start, formed, ...rest } = await simulate();
  const members = [start(options)];
  while (members.length < size)
    members.push(start({ ...options, seeds: [members[0].host.address] }));
  await formed(members);
  const flush = (member) => network.settle(member.flush({ peers: 'all' }));
  return { ...rest, network, start, formed, members, flush };
}

test('what is published after a flush reaches each subscriber once, in order, as a copy', async () => {
  const { members, network, flush } = await subscribed({}, 3);
  const [a, b] = members;
  const heard = [];
  for (const member of [a, b]) member.subscribe('t', (...call) => heard.push([member.id, ...call]));
  await flush(b);
  const message = { at: new Date(5), bytes: Uint8Array.of(1) };
  a.publish('t', message);
  a.publish('other', 0);
  a.publish('t', null);
  expect(heard).toEqual([]);
  await network.run(10);
  const info = (local) => ({ topic: 't', from: a.id, local });
  expect(heard).toEqual([
    [a.id, message, info(true)],
    [a.id, null, info(true)],
    [b.id, message, info(false)],
    [b.id, null, info(false)],
  ]);
  expect(heard[0][1]).not.toBe(message);
  expect(members.map((member) => member.stats().topics.received)).toEqual([0, 2, 0]);
});

test.each(['its function', 'its signal'])(
  'after %s ends the last subscription, nothing is sent',
  async (how) => {
    const { members, network, flush } = await subscribed();
    const [a, b] = members;
    const ending = new AbortController();
    const end = b.subscribe('t', () => expect.unreachable(), { signal: ending.signal });
    await flush(b);
    if (how === 'its function') end();
    else ending.abort();
    await flush(b);
    a.publish('t', 1);
    await network.run(10);
    expect(b.stats().topics).toMatchObject({ subscriptions: 0, received: 0 });
  },
);

test('a broken link is a gap, and messages go on after it', async () => {
  const { members, network, flush, formed } = await subscribed();
  const [a, b] = members;
  const heard = listen(b);
  await flush(b);
  a.publish('t', 1);
  await network.run(10);
  a.publish('t', 2);
  network.resetLinks(a.host, b.host);
  await network.run(500);
  await formed(members);
  a.publish('t', 3);
  await network.run(10);
  expect([heard[0], ...new Set(heard.slice(1, -1)), heard.at(-1)]).toEqual([1, 'gap', 3]);
});

test('a join and a leave are no gap, unless the newcomer published before it was linked', async () => {
  const { members, network, start, formed } = await subscribed();
  const [t, early] = [listen(members[0]), listen(members[0], 'early')];
  const newcomer = start({ seeds: [members[0].address] });
  newcomer.publish('early', 1);
  await formed([...members, newcomer]);
  await network.run(100);
  newcomer.publish('t', 'last words');
  await network.settle(newcomer.close());
  await network.run(100);
  expect([t, early]).toEqual([['last words'], ['gap']]);
});

test('a peer that stops reading costs a bounded queue, and is told of the gap', async () => {
  const { members, network, flush } = await subscribed({ limits: { maxTopicQueueBytes: 500_000 } });
  const [a, b] = members;
  const numbers = [];
  b.subscribe('t', ([number]) => void numbers.push(number), { onGap: () => numbers.push('gap') });
  await flush(b);
  network.pause(b.host, 500);
  for (const number of upTo(3000)) a.publish('t', [number, 'x'.repeat(1000)]);
  expect(a.stats().topics.dropped).toBeGreaterThan(2000);
  await network.run(1000);
  const jumps = numbers.filter(
    (it, at) => it !== 'gap' && at > 0 && numbers[at - 1] !== 'gap' && it !== numbers[at - 1] + 1,
  );
  expect([jumps, numbers.includes('gap'), numbers.at(-1)]).toEqual([[], true, 2999]);
});

test('a listener that is slow or throws holds up neither other listeners nor writes', async () => {
  const { members, network, flush } = await subscribed({ limits: { maxTopicQueueBytes: 20_000 } });
  const [a, b] = members;
  let release;
  const blocked = new Promise((resolve) => {
    release = resolve;
  });
  const slow = listen(b, 't', () => blocked);
  const throwing = listen(b, 't', () => JSON.parse('{'));
  await flush(b);
  for (const number of upTo(1000)) {
    a.publish('t', number);
    if (number % 100 === 99) await network.run(10);
  }
  a.map.set('k', 1);
  await flush(a);
  expect([slow, throwing, b.map.get('k')]).toEqual([[0], upTo(1000), 1]);
  expect(b.log.said('a subscriber threw')).toHaveLength(1);
  release();
  await network.run(10);
  expect([slow[1], slow.length < 250, slow.at(-1)]).toEqual(['gap', true, 999]);
});

test('listeners that never finish share one budget, and cost a healthy one nothing', async () => {
  const { members, network } = await subscribed({ limits: { maxTopicQueueBytes: 100_000 } }, 1);
  const [a] = members;
  for (const topic of upTo(20)) listen(a, `${topic}`, () => new Promise(() => {}));
  const healthy = listen(a, 'healthy');
  for (const round of upTo(50)) {
    for (const topic of upTo(20)) a.publish(`${topic}`, 'x'.repeat(1000));
    for (const _ of upTo(10)) a.publish('healthy', [round, 'x'.repeat(1000)]);
    await network.run(1);
  }
  const waiting = 50 * 20 - 20 - a.stats().topics.dropped;
  expect(waiting).toBeLessThan(100);
  expect([healthy.length, healthy.includes('gap')]).toEqual([500, false]);
});

test('a message counts once, however many listeners it waits for', async () => {
  const { members, network } = await subscribed({ limits: { maxTopicQueueBytes: 100_000 } }, 1);
  const [a] = members;
  const listeners = upTo(50).map(() => listen(a));
  for (const _round of upTo(5)) {
    for (const _ of upTo(8)) a.publish('t', 'x'.repeat(10_000));
    await network.run(1);
  }
  expect(new Set(listeners.map(({ length }) => length))).toEqual(new Set([40]));
  expect(a.stats().topics.gaps).toBe(0);
});

test('peers that stop reading share one budget', async () => {
  const limits = { maxTopicQueueBytes: 1_000_000 };
  const { members, network, flush } = await subscribed({ limits }, 9);
  const [a, ...others] = members;
  const heard = others.map((member) => listen(member));
  for (const member of others) await flush(member);
  for (const { host } of others) network.pause(host, 200);
  for (const _ of upTo(950)) a.publish('t', 'x'.repeat(1000));
  await network.run(1000);
  const whole = heard.filter(({ length }) => length === 950);
  expect(whole.length).toBeGreaterThan(0);
  expect(heard.filter((it) => it.includes('gap'))).toHaveLength(8 - whole.length);
  expect(whole.length).toBeLessThan(8);
});

test('listeners that take long give way to timers between their messages', async () => {
  const { members, network } = await subscribed({}, 1);
  const [a] = members;
  const { clock } = a.host;
  const { monotonic } = clock;
  let spentMs = 0;
  clock.monotonic = () => monotonic() + spentMs;
  const heard = listen(a, 't', () => {
    spentMs += 5;
  });
  for (const number of upTo(100)) a.publish('t', number);
  const heardByThen = await network.settle(
    new Promise((done) => clock.soon(() => done(heard.length))),
  );
  await network.run(200);
  expect([heardByThen, heard]).toEqual([2, upTo(100)]);
});

test.each([
  ['INVALID_TOPIC', (member) => member.publish('', 1)],
  ['INVALID_TOPIC', (member) => member.publish('t'.repeat(1025), 1)],
  ['INVALID_TOPIC', (member) => member.subscribe(undefined, () => {})],
  ['INVALID_VALUE', (member) => member.publish('t', undefined)],
  ['MESSAGE_TOO_LARGE', (member) => member.publish('t', 'x'.repeat(2 ** 20))],
  ['INVALID_OPTION', (member) => member.subscribe('t', 'listener')],
  ['INVALID_OPTION', (member) => member.subscribe('t', () => {}, { ongap() {} })],
  ['TOO_MANY_SUBSCRIPTIONS', (member) => member.subscribe('t', () => {})],
])('%s, and nothing changes: %s', async (code, call) => {
  const { members, network } = await subscribed({ limits: { maxSubscriptions: 1 } }, 1);
  const heard = listen(members[0]);
  expect(() => call(members[0])).toThrow(expect.objectContaining({ code }));
  await network.run(1);
  expect([heard, members[0].stats().topics]).toMatchObject([
    [],
    { subscriptions: 1, published: 0 },
  ]);
});
