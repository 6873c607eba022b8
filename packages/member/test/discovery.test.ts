import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { simulate } from './cluster.js';

const urlOf = (member) => `http://${member.host.address}`;
const parseAddresses = ([url]) => [new URL(url).host];

async function discovering(size = 0) {
  const world = await simulate({ size });
  const emitter = new EventEmitter();
  const start = (options = {}) => world.start({ discovery: emitter, parseAddresses, ...options });
  return { ...world, emitter, start };
}

test("an application's own emitter forms a cluster, though it speaks before anyone listens on a port", async () => {
  const { emitter, start, formed } = await discovering();
  const members = [start(), start(), start()];
  expect(emitter.listenerCount('peer-added')).toBe(3);
  for (const member of members) emitter.emit('peer-added', urlOf(member));
  expect(await formed(members)).toBeLessThan(1500);
});

test('an emitter that says nothing gets a short wait, which a ready peer cuts short', async () => {
  const { network, emitter, start } = await discovering();
  const first = start();
  expect(await network.until(() => first.isReady)).toBe(5000);
  expect(first.log.said('discovery names nobody, so this member starts alone')).toHaveLength(1);
  first.map.set('k', 1);
  const second = start();
  emitter.emit('peer-added', urlOf(first));
  expect(await network.until(() => second.isReady)).toBeLessThan(100);
  expect(second.map.get('k')).toBe(1);
});

test('an emitter that is slow to speak still gets a second to name the rest', async () => {
  const { network, members, emitter, start } = await discovering(1);
  members[0].map.set('k', 1);
  const member = start();
  const whenReady = member.ready.then(() => member.map.get('k'));
  await network.run(4_500);
  emitter.emit('peer-added', urlOf(member));
  await network.run(900);
  emitter.emit('peer-added', urlOf(members[0]));
  expect(await network.settle(whenReady)).toBe(1);
});

test('a failing emitter keeps a member unready until it names somebody', async () => {
  const { network, emitter, start } = await discovering();
  const member = start();
  emitter.emit('error', new Error('throttled'));
  await network.run(60_000);
  expect([member.isReady, member.log.said('cluster discovery error').length]).toEqual([false, 1]);
  emitter.emit('peer-added', urlOf(member));
  await network.run(1);
  expect(member.isReady).toBe(true);
});

test('an error after the wait does not take back the list that an emitter gave', async () => {
  const { network, members, emitter, start } = await discovering(1);
  network.crash(members[0]);
  const member = start();
  emitter.emit('peer-added', urlOf(members[0]));
  await network.run(2_000);
  expect(member.isReady).toBe(false);
  emitter.emit('error', new Error('throttled'));
  await network.run(60_000);
  expect(member.isReady).toBe(true);
});

test('a peer that discovery drops stays a member, and one that is gone is no longer dialled', async () => {
  const {
    network,
    members: [peer],
    emitter,
    start,
    formed,
  } = await discovering(1);
  const member = start();
  for (const url of [urlOf(peer), 'http://127.0.200.1:8199', 'nonsense', undefined])
    emitter.emit('peer-added', url);
  await formed([peer, member]);
  for (const url of [urlOf(peer), 'http://127.0.200.1:8199']) emitter.emit('peer-removed', url);
  await network.run(100);
  const { dialsFailed } = member.stats().links;
  await network.run(60_000);
  expect(member.stats()).toMatchObject({ members: { alive: 2 }, links: { open: 1, dialsFailed } });
  expect(member.log.said('discovery named no valid address')).toHaveLength(1);
});

test('closing lets go of the emitter, whose later errors do no harm', async () => {
  const { network, emitter, start } = await discovering();
  await network.settle(start().close());
  expect(emitter.eventNames()).toEqual(['error']);
  expect(() => emitter.emit('error', new Error('late'))).not.toThrow();
});
