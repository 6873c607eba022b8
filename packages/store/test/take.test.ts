import { describe, expect, test } from 'vitest';
import { FrameType } from '../src/replication/frames.js';
import { simulateStores } from './stores.js';

const codes = (store) => store.createExpiringSet('codes', { ttl: 60_000 });
const unreachable = { code: 'ISSUER_UNREACHABLE' };

describe('take', () => {
  test('of many callers on every member, one gets the entry', async () => {
    const { stores, network } = simulateStores({ size: 3 });
    for (const takers of [stores, stores.slice(1)]) {
      const entry = codes(stores[0]).add('code');
      const takes = [...takers, ...takers].map((store) => codes(store).take(entry.id));
      expect((await network.settle(Promise.all(takes))).filter(Boolean)).toEqual([entry]);
      expect(takers.map((store) => codes(store).has(entry.id))).not.toContain(true);
    }
    expect(network.elapsedMs).toBeLessThan(50);
  });

  test('an id that never comes gives undefined at the timeout', async () => {
    const {
      stores: [a],
      network,
    } = simulateStores();
    expect(await network.settle(codes(a).take('none', { timeout: 300 }))).toBeUndefined();
    expect(network.elapsedMs).toBe(300);
  });

  test('the issuer checks the expiry too', async () => {
    const {
      stores: [a, b],
      network,
      hostOf,
      converge,
    } = simulateStores();
    const { id } = codes(a).add('code');
    await converge();
    hostOf(a).setClockOffset(61_000);
    expect(await network.settle(codes(b).take(id))).toBeUndefined();
  });

  test('with the issuer cut off it refuses, unless duplicates are allowed', async () => {
    const {
      stores: [a, b],
      links: [{ cut }],
      network,
      converge,
    } = simulateStores();
    const entry = codes(a).add('code');
    await converge();
    cut();
    await expect(network.settle(codes(b).take(entry.id))).rejects.toMatchObject(unreachable);
    expect(
      await network.settle(codes(b).take(entry.id, { onUnreachable: 'allow-duplicates' })),
    ).toEqual(entry);
    expect(codes(b).has(entry.id)).toBe(false);
  });

  test('when the answer is lost, it says that the entry may be spent', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      converge,
    } = simulateStores();
    const { id } = codes(a).add('code');
    await converge();
    first.there.isHeld = true;
    const taken = codes(b).take(id);
    await network.until(() => !codes(a).has(id));
    first.cut();
    await expect(network.settle(taken)).rejects.toMatchObject(unreachable);
  });

  test('an answer that was lost is given again on the next channel, to that take alone', async () => {
    const {
      stores: [a, b],
      links: [first],
      network,
      converge,
      link,
    } = simulateStores();
    const { id } = codes(a).add('code');
    await converge();
    first.there.isHeld = true;
    const takes = Promise.all([codes(b).take(id), codes(b).take(id)]);
    await network.until(() => !codes(a).has(id));
    first.cut();
    link(a, b);
    expect(await network.settle(takes)).toMatchObject([{ id, doc: 'code' }, undefined]);
  });

  test.each(['reject', 'allow-duplicates'])(
    'cut short by a close, it says CLOSED only if it cannot have spent the entry (%s)',
    async (onUnreachable) => {
      const {
        stores: [a, b],
        links: [{ there }],
        network,
        converge,
      } = simulateStores();
      const { id } = codes(a).add('code');
      await converge();
      there.isHeld = true;
      const takes = Promise.allSettled(
        [id, 'not here'].map((it) => codes(b).take(it, { onUnreachable })),
      );
      await network.until(() => !codes(a).has(id));
      await b.close();
      expect((await takes).map(({ reason }) => reason.code)).toEqual([unreachable.code, 'CLOSED']);
    },
  );

  test('a signal ends the wait for the issuer', async () => {
    const {
      stores: [a, b],
      links: [{ cut }],
      network,
      converge,
    } = simulateStores();
    const { id } = codes(a).add('code');
    await converge();
    cut();
    const controller = new AbortController();
    const taken = codes(b).take(id, { signal: controller.signal });
    await network.run(50);
    controller.abort(new Error('gone'));
    await expect(taken).rejects.toThrow('gone');
    expect(b.stats().waitingCalls).toBe(0);
  });
});

describe('a member that leaves', () => {
  test('hands its entries to one successor, which passes them on, and a waiting take follows', async () => {
    const {
      stores: [a, b, c],
      links: [ab, ac, bc],
      network,
      converge,
    } = simulateStores({ size: 3 });
    const [first, second] = [codes(a).add(1), codes(a).add(2)];
    await converge();
    const [outcome, ...takes] = await network.settle(
      Promise.all([a.handOver(1000), ...[a, b, c].map((store) => codes(store).take(first.id))]),
    );
    expect([outcome, takes.filter(Boolean)]).toEqual(['inherited', [first]]);
    ab.cut();
    ac.cut();
    expect(await network.settle(b.handOver(1000))).toBe('inherited');
    bc.cut();
    expect(await network.settle(codes(c).take(second.id))).toEqual(second);
  });

  test('asks no successor until that holds every removal', async () => {
    const {
      stores: [a, b],
      links: [{ there }],
      network,
      converge,
    } = simulateStores();
    const entry = codes(a).add('code');
    await converge();
    there.filter = (frame) => frame[0] !== FrameType.push;
    expect(await codes(a).take(entry.id)).toEqual(entry);
    const [, again] = await network.settle(
      Promise.all([a.handOver(1000), codes(b).take(entry.id)]),
    );
    expect(again).toBeUndefined();
  });

  test('passes over a peer that is stalled', async () => {
    const {
      stores: [a, , c],
      links: [ab],
      network,
      converge,
    } = simulateStores({ size: 3 });
    const entry = codes(a).add('code');
    await converge();
    ab.there.isHeld = true;
    expect(await network.settle(a.handOver(1000))).toBe('inherited');
    expect(await network.settle(codes(c).take(entry.id))).toEqual(entry);
  });

  test('asks no second successor after an unclear outcome', async () => {
    const {
      stores: [a],
      links: [ab, ac],
      network,
    } = simulateStores({ size: 3 });
    const { id } = codes(a).add('code');
    for (const { back } of [ab, ac]) back.filter = (frame) => frame[0] !== FrameType.handedOver;
    expect(await network.settle(a.handOver(1000))).toBe('unclear');
    expect(
      [...ab.there.sent, ...ac.there.sent].filter((frame) => frame[0] === FrameType.handOver),
    ).toHaveLength(1);
    ab.cut();
    ac.cut();
    a.resume();
    await expect(network.settle(codes(a).take(id))).rejects.toMatchObject(unreachable);
    expect(await network.settle(codes(a).take(codes(a).add('new').id))).toMatchObject({
      doc: 'new',
    });
  });

  test('is refused by one that is leaving too, and keeps its entries', async () => {
    const {
      stores: [a, b],
      network,
    } = simulateStores();
    const entry = codes(a).add('code');
    expect(await network.settle(Promise.all([a.handOver(1000), b.handOver(1000)]))).toEqual([
      'kept',
      'kept',
    ]);
    expect(await network.settle(codes(a).take(entry.id))).toEqual(entry);
  });

  test('strands no entry that it issues while it leaves, though its successor inherits again', async () => {
    const {
      stores: [a, b, successor],
      links: [ab],
      network,
    } = simulateStores({ size: 3 });
    ab.cut();
    for (const leaver of [a, b])
      expect(await network.settle(leaver.handOver(1000))).toBe('inherited');
    const entry = codes(a).add('late');
    expect(await network.settle(codes(successor).take(entry.id))).toEqual(entry);
  });

  test('does not burden its heirs for ever', async () => {
    const { stores, network, start, link } = simulateStores({ size: 1 });
    let [store] = stores;
    for (let deploy = 0; deploy < 20; deploy++) {
      codes(store).add('code', { ttl: 100 });
      const next = start();
      const { cut } = link(store, next);
      await network.settle(store.handOver(1000));
      cut();
      await network.run(200);
      store = next;
    }
    expect(store.stats().replicasOwned).toBe(2);
  });
});
