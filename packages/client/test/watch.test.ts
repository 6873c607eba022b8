import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

const events = { 'content-type': 'text/event-stream' };

test('a watch moves to another member, tells of the gap and starts afresh', async () => {
  const [first, second] = [await startMember(), await startMember()];
  first.createMap('m').set('old', 1);
  second.createMap('m').set('missed', 2);
  const seen = [];
  const map = clientOf([first.address, second.address]).map('m');
  const stop = await map.watch(({ type, key, value }) => seen.push([type, key, value]), {
    initial: true,
  });
  await expect.poll(() => seen).toHaveLength(1);
  first.createMap('m').set('new', new Date(3));
  await expect.poll(() => seen).toHaveLength(2);
  await first.close();
  await expect
    .poll(() => seen)
    .toEqual([
      ['set', 'old', 1],
      ['set', 'new', new Date(3)],
      ['gap', undefined, undefined],
      ['set', 'missed', 2],
    ]);
  stop();
  await expect.poll(() => second.stats().store.watchers).toBe(0);
});

test.each([
  ['WATCH_INTERRUPTED', ': watching\n\n'],
  ['WATCH_OVERFLOW', 'event: overflow\ndata: {}\n\n'],
])('a stream that falls silent or overflows is a gap: %s', async (code, text) => {
  const member = await startStandIn((_, response) => response.writeHead(200, events).write(text));
  const seen = [];
  await clientOf(member.address, { watchSilenceMs: 50 }).watch((event) => seen.push(event));
  await expect.poll(() => seen[0]).toMatchObject({ type: 'gap', cause: { code } });
});

test('large events arrive whole, and a listener that throws disturbs nothing', async () => {
  const db = await startMember();
  const errors = [];
  const listener = ({ value }) => Promise.reject(value.length);
  await clientOf(db.address)
    .set('s')
    .watch(listener, { onError: (error) => errors.push(error) });
  db.createSet('s').add('é'.repeat(500_000));
  db.createSet('s').add('a');
  await expect.poll(() => errors).toEqual([500_000, 1]);
});

test('a watch that cannot begin rejects', async () => {
  const stranger = await startStandIn((_, response) => response.end('hello'));
  await expect(clientOf(stranger.address).watch(() => {})).rejects.toMatchObject(
    failure('BAD_ANSWER'),
  );
});
