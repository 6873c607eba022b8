import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { MAX_BATCH_LINES } from '@uncorded/api/internal';
import { expect, test } from 'vitest';
import { exportOf, fixture, run, scratchFile, startMember, startTarget } from '../commands.js';

const fullBatch = Array.from({ length: MAX_BATCH_LINES }, (_, key) => ({
  map: 'm',
  key: `${key}`,
  value: 1,
}));

test('version 1 restores ids, bytes, dates, expiry and removals, and says what it did', async () => {
  const { store, ask } = await startTarget();
  const { file } = scratchFile();
  writeFileSync(file, fixture);
  expect((await ask(['import', file])).stdout).toBe(
    'Read 7 records:\n  5 written\n  1 marked as removed\n  1 skipped: expired\n',
  );
  expect([...store.set('codes')]).toEqual([
    { id: '7f3a', doc: { user: 'Zoë' }, ts: 1767225600000 },
  ]);
  expect(store.set('codes').expiresAt('7f3a')).toBe(4102444800000);
  expect([...store.map('files')]).toEqual([
    ['a/b', Uint8Array.of(0, 255, 10)],
    ['', null],
    ['__proto__', { at: new Date(0), like: { '$uncorded:date': 'no' } }],
  ]);
  expect(store.set('invites').isRemoved('used')).toBe(true);
});

test('a second import changes nothing, and neither does a dry run', async () => {
  const { store, restore } = await startTarget();
  expect(await restore(fixture, '--dry-run')).toMatchObject({ written: 5, removed: 1 });
  expect(store.stats().records).toBe(0);
  await restore(fixture);
  const { stateHash } = store.stats();
  expect(await restore(fixture, '--overwrite')).toMatchObject({
    written: 0,
    removed: 0,
    present: 6,
  });
  expect(store.stats().stateHash).toBe(stateHash);
});

test("what is there wins, except against a removal or, in a map, '--overwrite'", async () => {
  const { store, restore } = await startTarget();
  store.map('files').set('a/b', 'newer');
  store.set('invites').add('newer', { id: 'open' });
  store.set('invites').add('revoked since', { id: 'used' });
  expect(await restore(fixture)).toMatchObject({ differs: 2, removed: 1 });
  expect(store.map('files').get('a/b')).toBe('newer');
  expect(store.set('invites').has('used')).toBe(false);
  expect(await restore(fixture, '--overwrite')).toMatchObject({ differs: 1, written: 1 });
  expect(store.map('files').get('a/b')).toEqual(Uint8Array.of(0, 255, 10));
  expect(store.set('invites').get('open').doc).toBe('newer');
});

test('a restored entry is taken once, however often and wherever it is imported', async () => {
  const a = startMember();
  await a.ready;
  const b = startMember({ join: [a.address] });
  await b.ready;
  const restore = async ({ address }) =>
    JSON.parse((await run(['import', '--json', '--url', address], [Buffer.from(fixture)])).stdout);
  await restore(a);
  expect(await restore(b)).toMatchObject({ written: 0, present: 6 });
  const takes = await Promise.all([a, b].map((db) => db.createSet('invites').take('open')));
  expect(takes.filter(Boolean)).toHaveLength(1);
  expect(await restore(b)).toMatchObject({ written: 0, barred: 1 });
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
const untidy = `\n${fixture.replaceAll('\n', '\r\n \t\r\n')}`;

test.each([
  ['a BOM, CRLF and blank lines', Buffer.from(`\ufeff${untidy}`)],
  ['UTF-16LE', utf16(`\ufeff${untidy}`)],
  ['UTF-16BE', utf16(`\ufeff${untidy}`).swap16()],
  ['CR alone', Buffer.from(fixture.replaceAll('\n', '\r'))],
])('%s does no harm, even a byte at a time', async (_, bytes) => {
  const { restore } = await startTarget();
  expect(await restore(Array.from(bytes, (byte) => Buffer.of(byte)))).toMatchObject({ written: 5 });
  expect(await restore(fixture)).toMatchObject({ present: 6 });
});

test.each([
  ['MALFORMED_JSON', '{"map":"m","key":"k","value":hunter2}'],
  ['INVALID_RECORD', { map: 'm', key: 'k' }],
  ['INVALID_RECORD', { map: 'm', key: 'k', value: 1, ttl: 5 }],
  ['INVALID_RECORD', { set: 's', id: 'k', doc: 1, expiresAt: 'soon' }],
  ['INVALID_RECORD', '[]'],
  ['INVALID_RECORD', { map: '', key: 'k', value: 1 }],
  ['INVALID_VALUE', { map: 'm', key: 'k', value: { '$uncorded:bytes': '!' } }],
  ['KEY_TOO_LARGE', { map: 'm', key: 'k'.repeat(65), value: 1 }],
  ['VALUE_TOO_LARGE', { map: 'm', key: 'k', value: 'v'.repeat(1025) }],
  ['VALUE_TOO_DEEP', `{"map":"m","key":"k","value":${'['.repeat(9000)}${']'.repeat(9000)}}`],
  ['INVALID_EXPORT', { map: 'm', key: 'k', value: 'v'.repeat(100_000) }],
  ['COLLECTION_MISMATCH', { map: 'open', key: 'k', value: 1 }],
  ['COLLECTION_MISMATCH', { set: 'm', id: 'k', doc: 1 }],
  ['TOO_MANY_COLLECTIONS', { map: 'second', key: 'k', value: 1 }],
])('%s in a later batch is named by its line, and nothing is written', async (code, bad) => {
  const limits = { maxKeyBytes: 64, maxValueBytes: 1024, maxCollections: 1 };
  const { store, restore } = await startTarget({ limits });
  store.createSet('open');
  const error = await restore(exportOf(['', ...fullBatch, '', bad])).catch((it) => it);
  expect(error).toMatchObject({
    code,
    message: expect.stringMatching(/^Line 2004: .* Nothing was written\.$/),
  });
  expect(error.message).not.toContain('hunter2');
  expect(store.stats().records).toBe(0);
});

test('batches that fit one by one, but not together, are refused before the first', async () => {
  const roomy = await startTarget();
  await roomy.restore(exportOf(fullBatch));
  const { store, restore } = await startTarget({ limits: { maxBytes: roomy.store.stats().bytes } });
  const oneMore = exportOf([...fullBatch, { map: 'm', key: 'more', value: 1 }]);
  await expect(restore(oneMore)).rejects.toThrow(/^Line 2002: .*maxBytes/);
  expect(store.stats().records).toBe(0);
  expect(await restore(exportOf(fullBatch))).toMatchObject({ written: 2000 });
});

test('a batch that the heap has no room for is refused whole', async () => {
  const { store, restore } = await startTarget({ limits: { maxHeapBytes: 1000 } });
  const lines = ['a', 'b'].map((key) => ({ map: 'm', key, value: 'x'.repeat(20_000) }));
  await expect(restore(exportOf(lines))).rejects.toThrow(/^Line 3: .*maxHeapBytes/);
  expect(store.stats().records).toBe(0);
});

test.each([
  ['cut in a line', fixture.slice(0, 300), /^Line 4: .*cut short/],
  ['cut after a line', fixture.replace(/.*\n$/, ''), /cut short/],
  ['short of a line', fixture.replace(/.*stale.*\n/, ''), /^Line 8: .*6 records/],
  ['two exports', fixture + fixture, /^Line 10: /],
  ['from a later release', fixture.replace('"version":1', '"version":4'), /^Line 1: .*Upgrade/],
  ['no export', 'key,value\n', /^Line 1: /],
  ['empty', '', /empty/],
  ['in Latin-1', Buffer.from(fixture, 'latin1'), /^Line 2: It is not UTF-8/],
  ['in UTF-16 with no BOM', utf16(fixture), /UTF-16 with no BOM/],
  ['in UTF-16, and cut', utf16(`\ufeff${fixture}`).subarray(0, -1), /not valid UTF-16/],
  ['compressed', gzipSync(fixture), /gunzip/],
])('a file that is %s is refused', async (_, input, message) => {
  const { store, restore } = await startTarget();
  await expect(restore(input)).rejects.toThrow(message);
  expect(store.stats().records).toBe(0);
});

test('a member that has not caught up takes no import', async () => {
  const { restore } = await startTarget({ isReady: () => false });
  await expect(restore(fixture)).rejects.toMatchObject({ code: 'NOT_READY' });
});
