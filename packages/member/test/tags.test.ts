import { createServer } from '@uncorded/node';
import { encodeValue } from '@uncorded/store';
import { expect, test } from 'vitest';
import { decodeProfile } from '../src/identity/profile.js';
import { simulate, tagsSeenBy } from './cluster.js';

const withCode = (code) => expect.objectContaining({ code });

test('tags reach every list and listener, and new ones replace them', async () => {
  const { network, members, start, formed } = await simulate({ size: 3 });
  const tagged = start({ name: 'tagged', tags: { role: 'api' }, seeds: [members[0].address] });
  const all = [...members, tagged];
  await formed(all);
  expect(all.map((it) => tagsSeenBy(it, 'tagged'))).toEqual(Array(4).fill({ role: 'api' }));
  const heard = [];
  members[2].on('member', ({ tags }) => heard.push(tags));
  tagged.setTags({ zone: 'b' });
  tagged.setTags({ zone: 'b' });
  await network.run(1_000);
  expect(all.map((it) => tagsSeenBy(it, 'tagged'))).toEqual(Array(4).fill({ zone: 'b' }));
  expect(heard).toEqual([{ zone: 'b' }]);
});

test('tags set before it listens, or while it has left, reach the others', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const [a] = members;
  const b = start({ name: 'b', seeds: [a.address] });
  b.setTags({ when: 'early' });
  await formed([a, b]);
  expect(tagsSeenBy(a, 'b')).toEqual({ when: 'early' });
  await network.settle(b.leave());
  b.setTags({ when: 'away' });
  await network.settle(b.join(a.address));
  await formed([a, b]);
  expect(tagsSeenBy(a, 'b')).toEqual({ when: 'away' });
});

test('the largest tags spread, with __proto__ as plain data', async () => {
  const { network, members } = await simulate({ size: 2 });
  const text = `{"__proto__":"${'x'.repeat(999)}"}`;
  members[0].setTags(JSON.parse(text));
  expect(() => members[0].setTags(JSON.parse(text.replace('x', 'xx')))).toThrow('take 1025 bytes');
  await network.run(1_000);
  const tags = tagsSeenBy(members[1], 'member-0');
  expect(JSON.stringify(tags)).toBe(text);
  expect(Object.getPrototypeOf(tags)).toBe(Object.prototype);
});

test.each([
  ['too many bytes', { note: 'é'.repeat(600) }, 'TAGS_TOO_LARGE'],
  ['more than small datagrams hold', { note: 'x'.repeat(600) }, 'TAGS_TOO_LARGE'],
  ['a number', { port: 80 }, 'INVALID_TAGS'],
  ['an empty name', { '': 'x' }, 'INVALID_TAGS'],
  ['a control character', { note: '\u001b[2J' }, 'INVALID_TAGS'],
  ['a Map', new Map([['a', 'b']]), 'INVALID_TAGS'],
  ['null', null, 'INVALID_TAGS'],
])('%s is refused, and the earlier tags stand', async (_, tags, code) => {
  const { network, members } = await simulate({ size: 2, maxDatagramBytes: 512 });
  members[0].setTags({ role: 'api' });
  expect(() => members[0].setTags(tags)).toThrow(withCode(code));
  await network.run(1_000);
  expect(members.map((it) => tagsSeenBy(it, 'member-0'))).toEqual(Array(2).fill({ role: 'api' }));
});

test.each([[7], [{ a: 'b' }], [[['a', 1]]], [[['a', '\n']]], [[['a']]]])(
  "a peer's wrong tags %j count as none",
  (pairs) => {
    const profile = decodeProfile(encodeValue(['peer', '127.0.0.1:1', pairs]));
    expect(profile).toEqual({ name: 'peer', address: '127.0.0.1:1', tags: {} });
  },
);

test('a member that does not listen has tags too, which are copies', async () => {
  const tags = { role: 'api' };
  const db = createServer({ listen: false, log: false, tags });
  tags.role = db.members()[0].tags.role = 'changed';
  expect(db.members()[0].tags).toEqual({ role: 'api' });
  const event = new Promise((resolve) => db.once('member', resolve));
  db.setTags({});
  expect((await event).tags).toEqual({});
  await db.close();
  expect(() => db.setTags(tags)).toThrow(withCode('CLOSED'));
});
