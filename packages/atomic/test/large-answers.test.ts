import { describe, expect, test } from 'vitest';
import { simulateGroup } from './group.js';

const MB = 1_000_000;
const range = (length) => Array.from({ length }, (_, at) => `${at}`);
const sentBy = (member) => member.stats().links.bytesSent;
/** While some key has a deadline, only the leader can answer a page. */
const readAtLeader = async ({ keys }, prefix, options) =>
  (await keys.page({ prefix, ...options })).items[0][1];

describe.each(['directly', 'through a relay'])('%s', (way) => {
  async function filled(keys, bytes) {
    const group = await simulateGroup();
    const { network, settle, withRole } = group;
    const [[leader], [caller, relay]] = [withRole('leader'), withRole('follower')];
    const value = 'x'.repeat(bytes);
    for (const key of keys) await settle(leader.keys.set(key, value, { ttl: 600_000 }));
    if (way !== 'directly') network.partition([leader.host], [caller.host]);
    await settle(caller.keys.increment('n'));
    return { ...group, leader, caller, relay, value };
  }

  test.each([
    ['takes 64 keys of 1 MB', 'take', range(64), range(64), MB],
    ['reads 10,000 of 10 kB', 'get', ['0'], Array(10_000).fill('0'), 10_000],
  ])('a follower that %s gets each answer, sent once', async (_, call, keys, asked, bytes) => {
    const { network, settle, leader, caller, value } = await filled(keys, bytes);
    network.configure({ linkBytesPerSecond: 30 * MB });
    const [sent, { term }] = [sentBy(leader), leader.atomic.stats()];
    const ask = async (key) =>
      call === 'take' ? caller.keys.take(key) : readAtLeader(caller, key);
    const isRight = async (key) => (await ask(key)) === value;
    expect(new Set(await settle(Promise.all(asked.map(isRight))))).toEqual(new Set([true]));
    await network.run(1000);
    expect(sentBy(leader) - sent).toBeLessThan(1.1 * asked.length * bytes);
    expect(caller.atomic.stats().term).toBe(term);
  });

  test('a caller that reads nothing is sent little, and gets the rest when it reads again', async () => {
    const { network, settle, leader, caller, relay } = await filled(['0'], MB);
    const sent = sentBy(leader);
    const reads = Promise.all(range(50).map(() => readAtLeader(caller, '0')));
    await network.run(0.5);
    network.pause(caller.host, 400);
    await network.run(300);
    expect((await settle(relay.keys.increment('n'))).count).toBe(2);
    expect(sentBy(leader) - sent).toBeGreaterThan(MB);
    expect(sentBy(leader) - sent).toBeLessThan(6 * MB);
    expect(await settle(reads)).toHaveLength(50);
  });
});

test('a voter that the majority needs still commits while answers fill its link', async () => {
  const { network, settle, withRole } = await simulateGroup({ size: 2, voters: 2 });
  const [[leader], [caller]] = [withRole('leader'), withRole('follower')];
  await settle(leader.keys.set('k', 'x'.repeat(MB / 10), { ttl: 600_000 }));
  network.configure({ linkBytesPerSecond: 2 * MB });
  const reads = Promise.all(range(200).map(() => readAtLeader(caller, 'k', { timeout: 20_000 })));
  for (let count = 1; count <= 8; count++) {
    await network.run(1000);
    expect((await settle(leader.keys.increment('n', 1, { timeout: 500 }))).count).toBe(count);
  }
  expect(await settle(reads)).toHaveLength(200);
});
