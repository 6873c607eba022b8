import { expect, test } from 'vitest';
import { allAlive, allSee, bareCodec, format, idOf, puppet, record, simulate } from './cluster.js';

const SEEDS = Array.from({ length: 21 }, (_, seed) => seed);

test('a frozen member of five is dead for all within 5 s, at the median', async () => {
  const times = [];
  for (const seed of SEEDS) {
    const { network, members } = await simulate({ size: 5, seed });
    await network.run(seed * 437);
    const frozen = members.pop();
    network.pause(frozen, 60_000);
    times.push(await network.until(() => allSee(members, frozen, 'dead')));
  }
  expect(times.sort((a, b) => a - b)[10]).toBeLessThan(5000);
});

test.each([2, 3, 5])('a pause of 3 s is never a death among %i members', async (size) => {
  const { network, members } = await simulate({ size });
  for (let count = 0; count < 20; count++) {
    network.pause(members[count % size], 3000);
    await network.run(10_137);
  }
  const statuses = new Set(members.flatMap(({ events }) => events.map(({ status }) => status)));
  expect(statuses).toEqual(new Set(['alive', 'suspect']));
});

test('a member that stalls for 2 s in every 5 s accuses nobody, and is never dead', async () => {
  const { network, members } = await simulate({ size: 5 });
  const [stalling, ...others] = members;
  for (let count = 0; count < 120; count++) {
    network.pause(stalling, 2000);
    await network.run(5003);
  }
  expect(stalling.swim.stats().probesFailed).toBe(0);
  for (const other of others) {
    expect(stalling.statusesOf(other)).toEqual(['alive']);
    expect(other.statusesOf(stalling)).toContain('suspect');
    expect(other.statusesOf(stalling)).not.toContain('dead');
  }
});

test('members that stall again and again cause 20 times fewer false deaths', async () => {
  const falseDeaths = async (lifeguard) => {
    const { network, members } = await simulate({ size: 20, lifeguard });
    const [stalling] = members;
    for (let count = 0; count < 150; count++) {
      network.pause(stalling, 8000);
      await network.run(8002);
    }
    return members
      .flatMap(({ events }) => events)
      .filter(({ id, status }) => status === 'dead' && id !== stalling.id).length;
  };
  const plain = await falseDeaths(false);
  expect(plain).toBeGreaterThanOrEqual(100);
  expect((await falseDeaths(true)) * 20).toBeLessThanOrEqual(plain);
});

test.each([
  ['no confirmation', [[1]], {}, 12_000],
  ['one accuser, three times', [[1], [1], [1]], {}, 12_000],
  ['one confirmation', [[1], [2]], {}, 6322],
  ['two confirmations', [[1], [2, 3]], {}, 3000],
  ['plain SWIM', [[1]], { lifeguard: false }, 3000],
  ['a format without accusers', [[1]], { codec: bareCodec }, 3000],
])('the length of a suspicion with %s', async (_, reports, options, expectedMs) => {
  const { network, members } = await simulate({ size: 1, ...options });
  const [a] = members;
  const sender = await puppet(network);
  const [suspect, ...others] = [4, 5, 6].map((index) => record(index, { address: sender.address }));
  // It acks every ping and refutes nothing, so that `a` has no accusation of its own to add.
  sender.answerAs([suspect, ...others]);
  await sender.send(a, { news: [suspect, ...others] });
  const startMs = network.elapsedMs;
  for (const accusers of reports) {
    await sender.send(a, {
      news: [{ ...suspect, status: 'suspect', accusers: accusers.map(idOf) }],
    });
  }
  await network.until(() => a.view(suspect).status === 'dead');
  expect(network.elapsedMs - startMs).toBeCloseTo(expectedMs, -2);
});

test('a suspect is told first, and gossip is not needed for that', async () => {
  const { network, members } = await simulate({ size: 1 });
  const [a] = members;
  const suspect = await puppet(network);
  await suspect.send(a, { news: [record(1, { address: suspect.address })] });
  await network.until(() => a.view(record(1)).status === 'suspect');
  suspect.received.length = 0;
  await network.run(5);
  // Gossip names the accusers, and word to the suspect itself does not.
  const told = suspect.received.filter(({ news }) =>
    news.some((r) => r.status === 'suspect' && !r.accusers),
  );
  expect(told).not.toEqual([]);
});

test.each([
  ['missed receipts', (network, [a, ...others]) => network.partition([a], others)],
  ['late timers', (network, [a]) => network.pause(a, 1400)],
  [
    'refutations',
    (_network, [a, b]) => {
      const sample = format.decode(b.swim.exportMembers()).sample;
      const accused = sample.map((r) => (r.id === a.id ? { ...r, status: 'suspect' } : r));
      a.swim.importMembers(format.encode({ sender: b.id, news: [], sample: accused }));
    },
  ],
])('a member doubts itself after %s, and recovers', async (_, harm) => {
  const { network, members } = await simulate({ size: 5 });
  const { swim } = members[0];
  harm(network, members);
  expect(await network.until(() => swim.stats().slowdown > 1)).toBeLessThan(3000);
  network.heal();
  await network.until(() => swim.stats().slowdown === 1 && allAlive(members), 20_000);
});

test.each([
  ['native', undefined],
  ['bare', bareCodec],
])("another's silence is not held against a member, in the %s format", async (_, codec) => {
  const { network, members } = await simulate({ size: 5, codec });
  const crashed = members.pop();
  network.crash(crashed);
  await network.until(() => {
    expect(members.map(({ swim }) => swim.stats().slowdown)).toEqual([1, 1, 1, 1]);
    return allSee(members, crashed, 'dead');
  }, 8000);
});
