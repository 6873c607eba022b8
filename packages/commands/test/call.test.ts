import { callableOperations } from '@uncorded/api/internal';
import { expect, test } from 'vitest';
import { run, start } from './terminal.js';

test('an operation takes its path as arguments, and its query as flags', async () => {
  const db = await start({ voters: 1 });
  expect(await run('call incrementAtomic quota ann --by 2')).toMatchObject({
    out: '{"count":2}\n',
  });
  expect(await run('call setValue flags theme dark --ttl 1h')).toMatchObject({ code: 0, out: '' });
  expect(db.createMap('flags').get('theme')).toBe('dark');
  expect(await run('call getValue flags theme')).toMatchObject({ out: '"dark"\n' });
  expect(await run('call takeAtomic quota bob')).toMatchObject({ code: 3 });
});

test.each([
  ['call incrementAtomic quota ann --by x', '--by must be a whole number'],
  ['call releaseLease job', '--fence is required'],
  ['call setValue a b c --ttl 1s --expires-at 1', '--ttl cannot be given together'],
])('"%s" is wrong usage', async (args, err) => {
  await start({ voters: 1 });
  expect(await run(args)).toMatchObject({ code: 2, err: expect.stringContaining(err) });
});

test('the help lists every operation that does not stream', async () => {
  const { out } = await run('call --help');
  expect(callableOperations.filter(({ id }) => !out.includes(`  ${id} `))).toEqual([]);
  expect(out).not.toMatch(/exportRecords|subscribe/);
});

test('a value may be given as text or as bytes', async () => {
  const pins = (await start()).createMap('pins');
  await run('call setValue pins ann 12 --text');
  await run('call setValue pins bob 12 --bytes');
  expect([pins.get('ann'), pins.get('bob')]).toEqual(['12', Uint8Array.of(0x31, 0x32)]);
});

test("--timeout is the operation's timeout too", async () => {
  await start();
  const unconfirmed = await run('call setValue flags theme dark --peers 1 --timeout 0.25s');
  expect(unconfirmed).toMatchObject({ code: 5, err: expect.stringContaining('250 ms') });
});
