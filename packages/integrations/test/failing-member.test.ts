import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import { keyvStore } from '@uncorded/integrations/keyv';
import { createAdapter } from '@uncorded/integrations/socket.io';
import { createCluster } from '@uncorded/node/testing';
import { rateLimit } from 'express-rate-limit';
import Keyv from 'keyv';
import Keyv6 from 'keyv-6';
import { Server } from 'socket.io';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

// Vitest fails the run at any unhandled rejection.

const cutOff = (cluster, db) => {
  cluster.partition(db);
  return cluster.advance(20_000);
};

function fill(_cluster, db) {
  const filler = db.createMap('filler');
  expect(() => {
    for (let at = 0; ; at++) filler.set(`${at}`, '');
  }).toThrow(expect.objectContaining({ code: 'STORE_FULL' }));
}

const faults = {
  'has no majority': { member: { voters: 3 }, cause: cutOff },
  'is cut off': { member: {}, cause: cutOff },
  'is full': { member: { limits: { maxBytes: 100_000 } }, cause: fill },
  'is closed': { member: {}, cause: (cluster, db) => cluster.waitFor(db.close()) },
};

async function start(fault) {
  const { member, cause } = faults[fault];
  const cluster = await createCluster({ size: 3, member });
  const [db] = cluster.members;
  await cluster.waitFor(() => db.quorum().state !== 'waiting');
  return { db, fail: () => cause(cluster, db), waitFor: (it) => cluster.waitFor(it, 60_000) };
}

describe.each(['has no majority', 'is closed'])('a limiter whose member %s', (fault) => {
  test('warns once of counts that it cannot lower, and rejects only for callers that listen', async () => {
    const { db, fail, waitFor } = await start(fault);
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const store = rateLimitStore(db);
    const limiter = rateLimit({ store });
    await waitFor(store.increment('ann'));
    await fail();
    limiter.resetKey('ann');
    await waitFor(store.decrement('ann'));
    await expect(waitFor(limiter.resetKey('ann'))).rejects.toHaveProperty('code');
    await expect(waitFor(store.increment('ann'))).rejects.toHaveProperty('code');
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('rate limit'));
  });
});

describe.each(Object.keys(faults))('on a member that %s', (fault) => {
  test('a decrement resolves', async () => {
    const { db, fail, waitFor } = await start(fault);
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const store = rateLimitStore(db);
    rateLimit({ store });
    await fail();
    await expect(waitFor(store.decrement('ann'))).resolves.toBeUndefined();
  });

  test.each([
    [5, Keyv],
    [6, Keyv6],
  ])('Keyv %i hears that a write failed', async (_, Cache) => {
    const { db, fail, waitFor } = await start(fault);
    const onError = vi.fn();
    const cache = new Cache({ store: keyvStore(db) }).on('error', onError);
    await fail();
    const value = 'x'.repeat(1000);
    const writes = [cache.set('ann', value), cache.setMany([{ key: 'bob', value }])];
    expect(await waitFor(Promise.all(writes))).toEqual([false, [false]]);
    expect(onError).toHaveBeenCalledTimes(2);
  });

  test('socket.io goes on, with the servers that it reaches', async () => {
    const { db, fail, waitFor } = await start(fault);
    const onError = vi.fn();
    const io = new Server({ adapter: createAdapter(db, { onError }) });
    await fail();
    for (const namespace of [io.of('/'), io.of('/new')]) {
      onTestFinished(() => namespace.adapter.close());
      namespace.emit('say');
      namespace.socketsJoin('room');
      namespace.socketsLeave('room');
      namespace.disconnectSockets();
      namespace.serverSideEmit('note');
      const asked = [
        namespace.fetchSockets(),
        namespace.timeout(30_000).emitWithAck('who'),
        namespace.serverSideEmitWithAck('which'),
      ];
      expect(await waitFor(Promise.all(asked))).toEqual([[], [], []]);
    }
    expect(onError).not.toHaveBeenCalled();
  });
});

test.each(['has no majority', 'is cut off'])(
  'Keyv serves no entry on a member that %s',
  async (fault) => {
    const { db, fail, waitFor } = await start(fault);
    const [five, six] = [Keyv, Keyv6].map((Cache) => new Cache({ store: keyvStore(db) }));
    expect(await waitFor(Promise.all([five.set('ann', 1), six.set('ann', 1)]))).toEqual([
      true,
      true,
    ]);
    await fail();
    expect(await waitFor(five.get('ann'))).toBeUndefined();
    await expect(waitFor(five.has('ann'))).rejects.toMatchObject({ code: 'CUT_OFF' });
    await expect(waitFor(six.get('ann'))).rejects.toMatchObject({ code: 'CUT_OFF' });
  },
);
