import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Progress } from '../../src/transfer/progress.js';
import { fixture, run, scratchFile, startTarget } from '../commands.js';

const recordsOf = (text) => text.split('\n').slice(1, -2);

test('it writes version 2, to a file that only its owner can read', async () => {
  const { ask, restore } = await startTarget();
  await restore(fixture);
  const { file } = scratchFile();
  writeFileSync(file, 'older', { mode: 0o644 });
  expect((await ask(['export', file])).stdout).toBe(`Exported 6 records to ${file}.\n`);
  const text = readFileSync(file, 'utf8');
  expect(text).toMatch(/^{"format":"uncorded-export","version":2,/);
  expect(recordsOf(text)).toEqual(recordsOf(fixture).filter((line) => !line.includes('stale')));
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await restore(text)).toMatchObject({ present: 6 });
});

test("an expiring set's removal keeps its lifetime", async () => {
  const [from, to] = [await startTarget(), await startTarget()];
  const codes = from.store.createExpiringSet('codes', { ttl: 600_000 });
  codes.remove(codes.add('spent', { id: 'a' }).id);
  from.store.map('other').set('k', 1);
  await to.restore((await from.ask(['export', '--collection', 'codes'])).stdout);
  const records = recordsOf((await to.ask(['export'])).stdout).map((line) => JSON.parse(line));
  const expiresAt = expect.closeTo(Date.now() + 600_000, -5);
  expect(records).toEqual([{ set: 'codes', id: 'a', removed: true, expiresAt }]);
  await expect(from.ask(['export', '--collection', 'typo'])).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
});

test.each([
  ['numbers', 0, 65_536],
  ['dates', new Date(0), 21_845],
  ['empty objects', {}, 32_768],
])('the most %s that a value may hold can be imported again', async (_, item, most) => {
  const limits = { maxValueBytes: 500_000 };
  const [from, to] = [await startTarget({ limits }), await startTarget({ limits })];
  const set = (count) => from.store.map('m').set('k', Array(count).fill(item));
  expect(() => set(most + 1)).toThrow('65536 values and property names');
  set(most);
  expect(await to.restore((await from.ask(['export'])).stdout)).toMatchObject({ written: 1 });
});

test('/dev/stdout is written to, and never replaced', async () => {
  const { ask } = await startTarget();
  expect((await ask(['export', '/dev/stdout'])).stdout).toMatch(/^\{"format".*"records":0\}\n$/s);
});

test('a member that is not ready is exported only with the flag', async () => {
  const { ask } = await startTarget({ isReady: () => false });
  await expect(ask(['export'])).rejects.toThrow('--allow-unready');
  expect((await ask(['export', '--allow-unready'])).stdout).toContain('{"end":true,"records":0}');
});

test.each(['end', 'destroy'])('a stream cut short by %s leaves the older file', async (how) => {
  const server = createServer(({ url }, response) => {
    if (url === '/readyz') response.end();
    else response.write(fixture.slice(0, 300), () => response[how]());
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const { folder, file } = scratchFile();
  writeFileSync(file, 'older');
  const exported = run(['export', file, '--url', `127.0.0.1:${server.address().port}`]);
  await expect(exported).rejects.toMatchObject({ code: 'EXPORT_CUT_SHORT' });
  expect(readFileSync(file, 'utf8')).toBe('older');
  expect(readdirSync(folder)).toEqual(['backup.jsonl']);
});

test('readers that stop hold the member back, and only a few may', async () => {
  const { store, open, call, errors } = await startTarget();
  store.map('m').set('k', 1);
  let made = 0;
  vi.spyOn(store.backup, 'items').mockImplementation(function* (kind, name) {
    for (; ; made++)
      yield { kind, name, key: 'k', value: 'v'.repeat(100_000), expiresAt: Infinity };
  });
  const readers = Array.from({ length: 4 }, () => open('GET', '/v1/export').end());
  await Promise.all(readers.map((reader) => once(reader, 'response')));
  let before = -1;
  const hasStopped = () => {
    const isSame = before === made;
    before = made;
    return isSame;
  };
  await vi.waitUntil(hasStopped, { timeout: 10_000 });
  expect((await call('GET', '/v1/export')).json.code).toBe('TOO_MANY_EXPORTS');
  for (const reader of readers) reader.destroy();
  await expect.poll(async () => (await call('HEAD', '/v1/export')).status).toBe(200);
  expect(errors).toEqual([]);
});

test('only a terminal gets a progress bar', () => {
  vi.stubEnv('TERM', 'xterm');
  onTestFinished(() => vi.unstubAllEnvs());
  const drawnOn = (isTTY) => {
    const write = vi.fn();
    new Progress({ isTTY, columns: 80, write }).show('Exporting', 1500, 0.5);
    return write.mock.calls.join('');
  };
  expect(drawnOn(true)).toContain('Exporting [############------------]  50% 1,500 records');
  expect(drawnOn(false)).toBe('');
});
