import { createSwim } from '@uncorded/swim';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { describe, expect, test } from 'vitest';
import { MAX_REMEMBERED_DATAGRAMS, ReplayWindow } from '../../src/encryption/replay-window.js';
import { NEW, OLD, secured, WRONG } from './wrappers.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const TEXT = Buffer.from('member-a is alive');

/** A sealed endpoint on no network: the test carries its datagrams, and sets its time. */
async function station({ nowMs = 20_000 * DAY_MS, ...options } = {}) {
  const time = { nowMs, monotonicMs: 0 };
  const clock = { now: () => time.nowMs, monotonic: () => time.monotonicMs };
  const inbox = [];
  let deliver;
  let sent;
  const bind = async (receive) => {
    deliver = receive;
    return { address: 'here', maxDatagramBytes: 1400, send: (bytes) => (sent = bytes) };
  };
  const { datagram, log, stats } = secured({ datagram: { bind } }, { clock, ...options });
  const endpoint = await datagram.bind((bytes) => inbox.push(bytes));
  return {
    log,
    stats,
    time,
    endpoint,
    pass(ms) {
      time.nowMs += ms;
      time.monotonicMs += ms;
    },
    seal() {
      endpoint.send(TEXT, 'there');
      return sent;
    },
    accepts(bytes) {
      deliver(bytes, 'there');
      return inbox.pop()?.equals(TEXT) ?? false;
    },
  };
}

test('a seal costs 29 bytes, hides the text, and never repeats its nonce', async () => {
  const [a, b] = [await station(), await station()];
  expect(a.endpoint.maxDatagramBytes).toBe(1371);
  expect(a.seal()).toHaveLength(TEXT.length + 29);
  expect(a.seal().includes('alive')).toBe(false);
  const nonces = [a, b].flatMap((it) =>
    Array.from({ length: 1000 }, () => it.seal().toString('hex', 1, 13)),
  );
  expect(new Set(nonces).size).toBe(2000);
});

test('any changed bit or cut is junk, which is counted and logged once', async () => {
  const [a, b] = [await station(), await station()];
  const sealed = a.seal();
  for (let index = 0; index < sealed.length; index++) {
    expect(b.accepts(sealed.subarray(0, index))).toBe(false);
    for (let bit = 0; bit < 8; bit++) {
      const changed = Buffer.from(sealed);
      changed[index] ^= 1 << bit;
      expect(b.accepts(changed)).toBe(false);
    }
  }
  expect(b.stats().datagramsJunk).toBe(sealed.length * 9);
  expect(b.log.lines).toMatchObject([{ message: expect.stringContaining('same "secret"') }]);
  expect(b.accepts(sealed)).toBe(true);
});

test('the first secret seals, any opens, and the cluster is part of the key', async () => {
  const sealed = (await station({ secrets: [NEW, OLD] })).seal();
  expect((await station({ secrets: [OLD, NEW] })).accepts(sealed)).toBe(true);
  expect((await station({ secrets: [OLD, WRONG] })).accepts(sealed)).toBe(false);
  expect((await station({ secrets: [NEW], cluster: 'other' })).accepts(sealed)).toBe(false);
});

test.each([
  ['midnight', 20_000 * DAY_MS],
  ['the wrap of the 32-bit time', 400 * 2 ** 32],
])('datagrams cross %s in both directions', async (_name, edgeMs) => {
  const [a, b] = [await station({ nowMs: edgeMs - 61_000 }), await station({ nowMs: edgeMs })];
  a.pass(60_000);
  b.time.monotonicMs = 60_000;
  expect([b.accepts(a.seal()), a.accepts(b.seal())]).toEqual([true, true]);
});

test('a datagram is accepted once, out of order too, and never again', async () => {
  const [a, b] = [await station(), await station()];
  const [first, second] = [a.seal(), a.seal()];
  expect([second, first, second, first].map(b.accepts)).toEqual([true, true, false, false]);
  expect(b.stats().datagramsRepeated).toBe(2);

  for (const it of [a, b]) it.pass(60_000);
  expect([b.accepts(a.seal()), b.accepts(first)]).toEqual([true, false]);
  b.time.nowMs -= 60_000;
  expect(b.accepts(first), 'after the clock is set back').toBe(false);
  b.pass(2 ** 32);
  expect(b.accepts(first), 'when the 32-bit time comes round').toBe(false);
});

test('a clock that alone was ahead hears the others as soon as it is corrected', async () => {
  const [a, b] = [await station(), await station()];
  b.time.nowMs += HOUR_MS;
  expect(b.accepts(a.seal())).toBe(false);
  b.time.nowMs -= HOUR_MS;
  expect(b.accepts(a.seal())).toBe(true);
});

test('clocks that are set back together stay deaf, and the log asks for a restart', async () => {
  const [a, b] = [await station(), await station()];
  for (let minute = 0; minute < 2; minute++) {
    for (const it of [a, b]) it.pass(60_000);
    expect(b.accepts(a.seal())).toBe(true);
  }
  for (const { time } of [a, b]) time.nowMs -= HOUR_MS;
  expect(b.accepts(a.seal())).toBe(false);
  expect(b.log.lines).toMatchObject([{ message: expect.stringMatching(/set back.*restart/) }]);
  expect((await station({ nowMs: a.time.nowMs })).accepts(a.seal())).toBe(true);
});

test('a datagram from before a member started is refused without a warning', async () => {
  const a = await station();
  const b = await station({ nowMs: a.time.nowMs + 5 });
  expect(b.accepts(a.seal())).toBe(false);
  expect([b.stats().datagramsUntimely, b.log.lines]).toEqual([1, []]);
});

test('a full window refuses what it had to forget, and goes on', () => {
  let nowMs = 0;
  const window = new ReplayWindow({ now: () => nowMs, monotonic: () => nowMs });
  for (let serial = 0n; serial <= MAX_REMEMBERED_DATAGRAMS; serial++) window.judge(0, serial);
  nowMs = 1000;
  expect([window.judge(0, 0n), window.judge(1000, -1n)]).toEqual(['untimely', 'fresh']);
});

// Without a secret the same recording revives members. Incarnations alone keep it from killing one.
describe.each([
  ['sealed', true],
  ['unsealed', false],
])('with %s datagrams, a replay of all that was ever sent', (_name, isSealed) => {
  function world() {
    const network = new SimulatedNetwork({ seed: 1 });
    const recording = [];
    async function start() {
      const host = network.host();
      const { clock, random } = host;
      const bind = (receive) =>
        host.datagram.bind((bytes, from) => {
          recording.push(bytes.slice());
          receive(bytes, from);
        });
      const transport = isSealed ? secured({ datagram: { bind } }, { clock }).datagram : { bind };
      const tuning = { forgetAfterMs: 1000, rememberForMs: 15_000 };
      const swim = await network.settle(createSwim({ transport, clock, random, ...tuning }));
      const events = [];
      swim.on('member', (it) => events.push(it));
      return { host, swim, events };
    }
    async function replayTo(members) {
      const endpoint = await network.settle(network.host().datagram.bind(() => {}));
      for (const { events } of members) events.length = 0;
      for (const bytes of [...recording]) {
        for (const { host } of members) endpoint.send(bytes, host.address);
        await network.run(10);
      }
      await network.run(100);
    }
    async function cluster() {
      const members = [await start(), await start(), await start()];
      for (const { swim } of members.slice(1)) {
        await network.settle(swim.join([members[0].host.address]));
      }
      await network.run(5000);
      return members;
    }
    return { network, start, replayTo, cluster };
  }
  const revives = ({ events }, { swim }) =>
    events.some(({ id, status }) => id === swim.self.id && status === 'alive');

  test(`${isSealed ? 'does not revive' : 'revives'} a forgotten member`, async () => {
    const { network, replayTo, cluster } = world();
    const [a, b, gone] = await cluster();
    network.crash(gone.host);
    await network.run(120_000);
    expect(a.swim.members()).toHaveLength(2);
    await replayTo([a, b]);
    expect(revives(a, gone)).toBe(!isSealed);
  });

  test(`${isSealed ? 'misses' : 'reaches'} a member that started just after a death`, async () => {
    const { network, start, replayTo, cluster } = world();
    const members = await cluster();
    for (const { host } of members) network.crash(host);
    await network.run(1);
    const late = await start();
    await replayTo([late]);
    expect(revives(late, members[2])).toBe(!isSealed);
  });

  test('does not kill a member that was once declared dead', async () => {
    const { network, replayTo, cluster } = world();
    const members = await cluster();
    const [a, , paused] = members;
    network.pause(paused.host, 20_000);
    await network.run(60_000);
    expect(a.events).toContainEqual(
      expect.objectContaining({ id: paused.swim.self.id, status: 'dead' }),
    );
    await replayTo(members);
    expect(members.flatMap(({ events }) => events)).toEqual([]);
    expect(a.swim.members().map(({ status }) => status)).toEqual(['alive', 'alive', 'alive']);
  });
});
