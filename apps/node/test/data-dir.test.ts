import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseAddress } from '@uncorded/transport';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordingLog } from '../../../packages/member/test/cluster.js';
import { Database } from '../../../packages/storage-level/src/database.js';
import { runProgram } from '../../../test/support/processes.js';
import { ready, start } from './members.js';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

const statusOf = async (db, path) => (await fetch(`http://${db.address}${path}`)).status;

test('a restart has its data, and finds its peer with no seed', async () => {
  const dataDir = folder();
  const peer = await ready();
  const first = await ready({ dataDir, join: peer.address });
  first.createMap('map').set('own', 1);
  expect(await first.flush({ peers: 'all', timeout: 30_000 })).toBe(1);
  await first.close();
  peer.createMap('map').set('missed', 2);
  const second = await ready({ dataDir });
  expect(Object.fromEntries(second.createMap('map'))).toEqual({ own: 1, missed: 2 });
  expect(second.stats().store.recordsMerged).toBe(1);
});

test('with no socket, a write and a token outlast a restart', async () => {
  const options = { dataDir: folder(), fsync: true, listen: false };
  const first = start(options);
  const entry = first.createSet('tokens').add({ user: 'bob' });
  await first.close();
  const second = await ready(options);
  expect(await second.createSet('tokens').take(entry.id)).toEqual(entry);
});

test('after a kill, each code that was flushed and not taken can be taken, once', async () => {
  const dataDir = folder();
  const program = `
    import { createServer } from 'uncorded';
    const db = createServer({ dataDir: ${JSON.stringify(dataDir)}, listen: false, log: false });
    const codes = db.createSet('codes');
    for (let id = 0; id < 100; id++) codes.add({}, { id });
    await db.flush({ timeout: 30_000 });
    await codes.take(0, { timeout: 30_000 });
    process.kill(process.pid, 'SIGKILL');`;
  expect(await runProgram(program)).toMatchObject({ signal: 'SIGKILL' });
  const codes = (await ready({ dataDir })).createSet('codes');
  const takes = Array.from({ length: 200 }, (_, at) => codes.take(at % 100, { timeout: 30_000 }));
  const won = (await Promise.all(takes)).flatMap((entry) => (entry ? Number(entry.id) : []));
  expect(won).toEqual(Array.from({ length: 99 }, (_, at) => at + 1));
});

test.each([
  [undefined, true],
  [false, false],
])('with fsync %s, what a flush waits for is synced on both members: %s', async (fsync, sync) => {
  const first = await ready({ dataDir: folder(), fsync });
  const second = await ready({ dataDir: folder(), fsync, join: first.address });
  const write = vi.spyOn(Database.prototype, 'write');
  onTestFinished(() => write.mockRestore());
  second.createMap('map').set('key', 1);
  await second.flush({ peers: 'all', timeout: 30_000 });
  const withPages = write.mock.calls.filter(([batch]) =>
    [...batch.keys()].join().includes('page/'),
  );
  expect(withPages.map(([, , options]) => options)).toEqual([{ sync }, { sync }]);
});

test('a folder that is in use is refused, and the port is freed', async () => {
  const dataDir = folder();
  await ready({ dataDir });
  const log = recordingLog();
  await expect(start({ dataDir, log }).ready).rejects.toMatchObject({ code: 'DATA_DIR_LOCKED' });
  const [{ address }] = log.said('listening');
  expect((await ready({ port: parseAddress(address).port })).address).toBe(address);
});

test('a start on a busy port frees its folder, and keeps its claim for take', async () => {
  const dataDir = folder();
  const first = await ready({ dataDir });
  const entry = first.createSet('tokens').add({ user: 'bob' });
  await first.close();
  const { port } = parseAddress((await ready()).address);
  await expect(start({ dataDir, port }).ready).rejects.toMatchObject({ code: 'EADDRINUSE' });
  expect(await (await ready({ dataDir })).createSet('tokens').take(entry.id)).toEqual(entry);
});

test('it is healthy but not ready until its disk has loaded and it has caught up', async () => {
  const loader = () => {
    let finish;
    const entries = new Promise((resolve) => {
      finish = () => resolve([]);
    });
    return { finish, load: () => entries, write: async () => {}, close: async () => {} };
  };
  const [seedStorage, storage] = [loader(), loader()];
  const seed = start({ storage: seedStorage });
  seed.createMap('map').set('key', 1);
  await expect.poll(() => seed.address).toBeDefined();
  const db = start({ storage, join: seed.address });
  await expect.poll(() => db.address).toBeDefined();
  expect([await statusOf(db, '/healthz'), await statusOf(db, '/readyz')]).toEqual([200, 503]);
  storage.finish();
  await expect.poll(() => db.stats().links.dialsFailed).toBeGreaterThan(0);
  expect(await statusOf(db, '/readyz')).toBe(503);
  seedStorage.finish();
  await expect.poll(() => statusOf(db, '/readyz')).toBe(200);
  expect(db.createMap('map').get('key')).toBe(1);
});

test('HTTP takes that are under way at close get their replies', async () => {
  const issuer = await ready();
  const limits = { drainTimeoutMs: 2_000 };
  const db = await ready({ dataDir: folder(), api: true, join: issuer.address, limits });
  const take = (id) =>
    fetch(`http://${db.address}/v1/sets/tokens/${id}/take?timeout=30s`, { method: 'POST' });
  const replies = Promise.all([take('late'), take('never')]);
  await expect.poll(() => db.stats().store.waitingCalls).toBe(2);
  const closing = db.close();
  issuer.createSet('tokens').add({}, { id: 'late' });
  expect((await replies).map(({ status }) => status)).toEqual([200, 503]);
  await closing;
});
