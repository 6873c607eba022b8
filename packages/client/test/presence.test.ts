import { expect, test } from 'vitest';
import { clientOf, failure, startMember } from './members.js';

const patiently = { timeout: 30_000 };

test("a client reads another member's entries", async () => {
  const a = await startMember();
  const online = a.createPresence('on/line');
  online.track('room/ann', { at: new Date(5) });
  online.track('room/bob');
  online.track('eve');
  const b = await startMember({ join: a.address });
  const client = clientOf(b.address);
  const remote = client.presence('on/line');
  expect(await remote.get('room/ann')).toEqual([{ value: { at: new Date(5) }, member: a.id }]);
  expect([await remote.has('eve'), await remote.has('joe'), await remote.size()]).toEqual([
    true,
    false,
    3,
  ]);
  expect(await remote.keys({ prefix: 'room/' })).toEqual(['room/ann', 'room/bob']);
  expect(await remote.page({ limit: 1 })).toEqual({
    items: [['eve', [{ member: a.id }]]],
    next: 'eve',
  });
  expect(await client.presences()).toEqual([{ name: 'on/line', size: 3 }]);
  await expect(remote.get('k'.repeat(9000))).rejects.toMatchObject(failure('KEY_TOO_LARGE'));
  const metrics = await (await fetch(`http://${b.address}/metrics`)).text();
  expect(metrics).toContain('uncorded_presence_keys 3');
  expect(metrics).not.toContain('on/line');
});

test('a watch reports who is there, and then each change', async () => {
  const db = await startMember();
  const online = db.createPresence('online');
  const ann = online.track('a/ann', 1);
  const heard = [];
  const hear = ({ type, key, entries }) => heard.push([type, key, entries.length]);
  await clientOf(db.address).presence('online').watch(hear, { prefix: 'a/', initial: true });
  await expect.poll(() => heard, patiently).toHaveLength(1);
  online.track('b/bob');
  ann.update(2);
  ann.leave();
  await expect
    .poll(() => heard, patiently)
    .toEqual([
      ['join', 'a/ann', 1],
      ['update', 'a/ann', 1],
      ['leave', 'a/ann', 0],
    ]);
});
