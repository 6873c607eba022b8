import { createStore } from '@uncorded/store';
import { expect, test } from 'vitest';
import { problem, startApi } from './api.js';

/** Links the API's store to another. Frames from that peer wait while `gate.isShut`. */
function addPeer({ store }) {
  const peer = createStore();
  const waiting = [];
  const gate = {
    isShut: false,
    open() {
      gate.isShut = false;
      for (const frame of waiting.splice(0)) here.receive(frame);
    },
  };
  const channel = (deliver) => ({
    id: 'peer',
    close() {},
    send: (frame) => !!setImmediate(deliver, frame),
  });
  const here = store.connect(channel((frame) => there.receive(frame)));
  const there = peer.connect(
    channel((frame) => (gate.isShut ? waiting.push(frame) : here.receive(frame))),
  );
  return { peer, gate };
}

test('with peers, each kind of write is answered only once the peer has it', async () => {
  const api = await startApi();
  const { peer, gate } = addPeer(api);
  expect((await api.putJson('/v1/maps/m/k?peers=1', '1')).status).toBe(204);
  expect(peer.map('m').get('k')).toBe(1);
  expect((await api.call('POST', '/v1/sets/s?id=x&peers=all', '1')).status).toBe(201);
  expect(peer.set('s').has('x')).toBe(true);

  gate.isShut = true;
  const query = '?peers=all&timeout=20ms';
  const added = await api.call('POST', `/v1/sets/s${query}`, '1');
  const others = [
    await api.putJson(`/v1/maps/m/k${query}`, '2'),
    await api.call('DELETE', `/v1/maps/m/k${query}`),
    await api.call('DELETE', `/v1/sets/s/x${query}`),
    await api.call('POST', `${added.headers.location}/take${query}`),
  ];
  expect([added, ...others]).toMatchObject(Array(5).fill(problem(504, 'TIMEOUT', '0 of 1')));
  expect(await api.putJson('/v1/maps/m/k?peers=most', '1')).toMatchObject(
    problem(400, 'INVALID_QUERY'),
  );
});

test.each([
  ['DISK_FULL', 507, 'DISK_FULL'],
  ['EIO', 500, 'STORAGE_FAILED'],
])('a write that fails on disk with %s is not acknowledged', async (code, status, shownCode) => {
  const storage = {
    load: async () => [],
    write: () => Promise.reject(Object.assign(new Error('/secret/path'), { code })),
    close: async () => {},
  };
  const store = createStore({ storage, onStorageError() {} });
  const reply = await (await startApi({ store })).putJson('/v1/maps/m/k', '1');
  expect(reply).toMatchObject(problem(status, shownCode));
  expect(reply.text).not.toContain('/secret/path');
  await store.close();
});

test.each(['x', 'a/b', 'take', 'a/take', ''])('the id %j is taken once', async (id) => {
  const api = await startApi();
  const entry = api.store.createSet('s').add('code', { id });
  const replies = await Promise.all([1, 2, 3].map(() => api.call('POST', `/v1/sets/s/${id}/take`)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 404, 404]);
  expect(replies.find(({ status }) => status === 200).json).toEqual(entry);
});

test('a take says when the issuer is silent, and one under way outlives the start of a close', async () => {
  const api = await startApi();
  const { peer, gate } = addPeer(api);
  const [lost, won] = [peer.createSet('s').add(1), peer.createSet('s').add(2)];
  await peer.flush({ peers: 1 });
  gate.isShut = true;
  expect(await api.call('POST', `/v1/sets/s/${lost.id}/take?timeout=1`)).toMatchObject(
    problem(503, 'ISSUER_UNREACHABLE'),
  );

  const reply = api.call('POST', `/v1/sets/s/${won.id}/take?timeout=1m`);
  await expect.poll(() => peer.createSet('s').has(won.id)).toBe(false);
  api.closing.abort();
  gate.open();
  expect((await reply).json).toEqual(won);
});

test.each([
  [{ maxBytes: 1 }, 'STORE_FULL'],
  [{ maxCollections: 1 }, 'TOO_MANY_COLLECTIONS'],
])('past %o a write is a 507', async (limits, code) => {
  const api = await startApi({ limits });
  await api.putJson('/v1/maps/a/k', '1');
  expect(await api.putJson('/v1/maps/b/k', '1')).toMatchObject(problem(507, code));
});
