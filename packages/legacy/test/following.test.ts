import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { createStore } from '@uncorded/store';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startApi } from '../../http-api/test/api.js';
import { LineSplitter } from '../src/following/line-splitter.js';
import { OriginalPeers } from '../src/following/original-peers.js';
import { listen, startOriginal } from './stand-in.js';

function start(options = {}) {
  const store = createStore(options);
  const warnings = [];
  const log = { warn: (fields, message) => warnings.push({ ...fields, message }) };
  const peers = new OriginalPeers({ store, log });
  const follow = vi.spyOn(peers, 'follow');
  onTestFinished(() => {
    for (const [address] of follow.mock.calls) peers.unfollow(address);
    return store.close();
  });
  return { store, peers, warnings };
}

const answering = (answer) => listen(createServer((_, response) => answer(response)));
const lineOf = (adds) => `{"s":{"adds":{${adds}},"removals":{}}}\r\n`;

test('following changes no global', async () => {
  const { store, peers } = start();
  const old = await startOriginal({ s: undefined });
  const before = Reflect.ownKeys(globalThis);
  store.createSet('s');
  await Promise.all([peers.follow(old.address), peers.follow(old.address)]);
  expect(Reflect.ownKeys(globalThis)).toEqual(before);
  // undici's entry installs a global dispatcher. From version 22 so does Node, as `node:http` loads.
  const require = createRequire(import.meta.url);
  expect(require.cache).toHaveProperty([require.resolve('undici/lib/dispatcher/client.js')]);
  expect(require.cache[require.resolve('undici')]).toBeUndefined();
  expect(old.counts.streamsServed).toBe(1);
});

test('it asks again when a set is opened, and after a restart, until it is told to stop', async () => {
  const { store, peers } = start();
  const ttls = { a: undefined, 'b/c?': undefined };
  const old = await startOriginal(ttls);
  await peers.follow(old.address);
  for (const name of Object.keys(ttls)) {
    const { id } = old.sets[name].add(name);
    expect(await store.createSet(name).waitFor(id, { timeout: 30_000 })).toEqual({ id, doc: name });
  }

  await old.stop();
  const again = await startOriginal(ttls, { port: old.port });
  again.sets.a.add('again', 7);
  await expect.poll(() => store.set('a').get(7)).toEqual({ id: '7', doc: 'again' });
  peers.unfollow(old.address);
  await expect.poll(() => again.readers.size).toBe(0);
});

test.each(['a,b', 'my set', 'é', '令牌', 'constructor'])(
  'a set named %s is not asked for, holds up no other, and is logged',
  async (name) => {
    const { store, peers, warnings } = start();
    const old = await startOriginal({ s: undefined });
    const entry = old.sets.s.add(1);
    store.createSet(name);
    const set = store.createSet('s');
    await peers.follow(old.address);
    expect(set.get(entry.id)).toEqual(entry);
    expect(warnings).toMatchObject([{ set: name }]);
  },
);

test.each([
  ['a 404', 'NOT_AN_ORIGINAL', (response) => response.writeHead(404).end('{}\n')],
  ['an empty 200', 'NOT_AN_ORIGINAL', (response) => response.end()],
  ['a page', 'MALFORMED_LINE', (response) => response.write('<html>\n')],
  ['other JSON', 'MALFORMED_LINE', (response) => response.write('{"status":"ok"}\n')],
])('%s is no original', async (_, code, answer) => {
  const { store, peers } = start();
  store.createSet('s');
  await expect(peers.follow((await answering(answer)).address)).rejects.toMatchObject({ code });
});

test('with no set open, a peer must still prove to be an original', async () => {
  const { address } = await answering((response) => response.writeHead(404).end());
  await expect(start().peers.follow(address)).rejects.toMatchObject({ code: 'NOT_AN_ORIGINAL' });
});

test('a new member is not followed, so nothing passes around the checks of a link', async () => {
  const { store, peers } = start();
  const other = await startApi({ legacy: true });
  other.store.createSet('s').add(1);
  store.createSet('s');
  await expect(peers.follow(`127.0.0.1:${other.server.address().port}`)).rejects.toThrow('409');
});

test('unfollow ends a follow that has had no line', async () => {
  const { store, peers } = start();
  store.createSet('s');
  const { address } = await answering(() => peers.unfollow(address));
  await expect(peers.follow(address)).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a bad line is refused whole, a bad entry alone, and each is logged once', async () => {
  const { store, peers, warnings } = start({ limits: { maxValueBytes: 10 } });
  const set = store.createSet('s');
  const bad = [
    lineOf('"half":{"doc":1},"other":null'),
    '{"s":secret\r\n',
    lineOf('"large":{"doc":"a long secret"},"__proto__":{"doc":1}'),
    '{"unasked":{"adds":{"x":{"doc":1}},"removals":{}}}\r\n\r\n',
  ].join('');
  const text = `\ufeff${lineOf('')}${bad.repeat(50)}${lineOf('"end":{"doc":2}')}`;
  await peers.follow((await answering((response) => response.write(text))).address);
  await expect.poll(() => [...set.keys()]).toEqual(['__proto__', 'end']);
  expect(store.collections()).toHaveLength(1);
  expect(warnings).toMatchObject([
    { code: 'MALFORMED_LINE' },
    { code: 'VALUE_TOO_LARGE', set: 's' },
  ]);
  expect(JSON.stringify(warnings)).not.toContain('secret');
});

test.each([1, 2, 3, 100])('lines in chunks of %i bytes are whole, or dropped whole', (size) => {
  const seen = [];
  const lines = new LineSplitter(10, {
    line: (text) => seen.push(text),
    tooLong: () => seen.push(null),
  });
  const bytes = Buffer.from(`é😀\r\n${'x'.repeat(35)}\r\n0123456789\nunfinished`);
  for (let at = 0; at < bytes.length; at += size) lines.push(bytes.subarray(at, at + size));
  expect(seen).toEqual(['é😀', null, '0123456789']);
});
