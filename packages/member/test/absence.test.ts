import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { contents, Disk, simulate } from './cluster.js';

const NOBODY = '127.0.9.1:8199';
const FULL = { key: 1 };

async function withFullSeed() {
  const cluster = await simulate({ size: 1 });
  const [seed] = cluster.members;
  seed.map.set('key', 1);
  const contentsWhenReady = (member) =>
    cluster.network.settle(member.ready.then(() => contents(member)));
  return { ...cluster, seed, contentsWhenReady };
}

/** A link transport whose dials fail with `code` while `isBlocked`, as behind a firewall. */
const blocked = (code, isBlocked) => (transport) => ({
  async listen(accept) {
    const endpoint = await transport.listen(accept);
    const dial = async (...args) => {
      if (isBlocked()) throw Object.assign(new Error(code), { code });
      return endpoint.dial(...args);
    };
    return { ...endpoint, dial };
  },
});

function discoveryOf(addresses) {
  return Object.assign(new EventEmitter(), { hasAnswered: true, peers: () => addresses });
}

test.each([7_000, 600_000])('a seed that is paused for %i ms is not absent', async (pauseMs) => {
  const { network, seed, start, contentsWhenReady } = await withFullSeed();
  network.pause(seed, pauseMs);
  const member = start({ seeds: [seed.address] });
  await network.run(pauseMs - 1);
  expect(await contentsWhenReady(member)).toEqual(FULL);
});

test('a seed that pauses between its hello and its data is not absent', async () => {
  const { network, seed, start, contentsWhenReady } = await withFullSeed();
  const member = start({ seeds: [seed.address] });
  await network.until(() => member.stats().links.open === 1);
  network.pause(seed, 60_000);
  expect(await contentsWhenReady(member)).toEqual(FULL);
  expect(member.statusesOf('member-0')).toContain('dead');
});

test.each(['ECONNREFUSED', 'EHOSTUNREACH', 'ENETUNREACH'])(
  'another host that gives %s for less than 5 s is not absent',
  async (code) => {
    const { network, seed, start, contentsWhenReady } = await withFullSeed();
    const link = blocked(code, () => network.elapsedMs < 4_900);
    expect(await contentsWhenReady(start({ seeds: [seed.address], link }))).toEqual(FULL);
  },
);

test('a stall of its own does not make one refusal a lasting one', async () => {
  const { network, start, contentsWhenReady } = await withFullSeed();
  const member = start({ seeds: [NOBODY] });
  await network.until(() => member.stats().links.dialsFailed === 1);
  network.pause(member, 20_000);
  await network.run(1_000);
  start({ address: NOBODY }).map.set('key', 1);
  expect(await contentsWhenReady(member)).toEqual(FULL);
});

test('another host is absent once it has refused for 5 s, and its own host at once', async () => {
  const { network, start } = await simulate();
  const far = start({ seeds: [NOBODY] });
  const near = start({ address: '127.0.9.1:8200', seeds: [NOBODY] });
  expect(await network.until(() => near.isReady)).toBeLessThan(10);
  await network.until(() => far.isReady);
  expect(network.elapsedMs).toBeGreaterThanOrEqual(5_000);
  expect(network.elapsedMs).toBeLessThan(5_050);
});

test.each(['ECONNREFUSED', 'ETIMEDOUT', 'ENOTFOUND'])(
  'with waitForSeeds, a minute of %s is not absence',
  async (code) => {
    const { network, seed, start, contentsWhenReady } = await withFullSeed();
    const link = blocked(code, () => network.elapsedMs < 60_000);
    const member = start({ discovery: discoveryOf([seed.address]), link, waitsForSeeds: true });
    expect(await contentsWhenReady(member)).toEqual(FULL);
  },
);

test('with waitForSeeds, it is ready alone only once discovery lists it and nobody else', async () => {
  const { network, start } = await simulate();
  const discovery = discoveryOf([]);
  const member = start({ discovery, waitsForSeeds: true });
  await network.run(60_000);
  discovery.emit('peer-added', NOBODY);
  discovery.emit('peer-added', member.address);
  discovery.emit('answer');
  await network.run(60_000);
  expect(member.isReady).toBe(false);
  discovery.emit('peer-removed', NOBODY);
  expect(member.isReady).toBe(true);
});

test('with waitForSeeds, an address that only its disk names can still be absent', async () => {
  const { network, start, restart, formed } = await simulate();
  const other = start();
  const member = start({ seeds: [other.host.address], disk: new Disk() });
  await formed([member, other]);
  await network.settle(member.close());
  network.crash(other);
  await expect(
    network.settle(restart(member, { waitsForSeeds: true }).ready, 6_000),
  ).resolves.toBeUndefined();
});

test('a dial that ends after the proof was due sets no timer in the past', async () => {
  const { network, start } = await withFullSeed();
  const { clock } = network.host();
  const slowlyRefused = (transport) => ({
    async listen(accept) {
      const dial = () =>
        new Promise((_, reject) => clock.after(1700, () => reject({ code: 'ECONNREFUSED' })));
      return { ...(await transport.listen(accept)), dial };
    },
  });
  const member = start({ seeds: [NOBODY], link: slowlyRefused });
  const timers = vi.spyOn(member.host.clock, 'after');
  await network.settle(member.ready);
  expect(Math.min(...timers.mock.calls.map(([delayMs]) => delayMs))).toBeGreaterThanOrEqual(0);
});
