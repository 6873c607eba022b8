import { open as openFile } from 'node:fs/promises';
import { join } from 'node:path';
import { levelStorage } from '@uncorded/storage-level';
import { systemClock } from '@uncorded/transport';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';
import { emptyFolder, open, read } from './folders.js';

test.each([false, true])('batches outlive a restart, with sync %s', async (sync) => {
  const path = emptyFolder();
  const first = await open(path, { sync });
  await first.write({ kept: '1', changed: '1', deleted: '1', '!': '', 'ключ/😀': '1' });
  await first.write({ changed: '2', deleted: undefined, unknown: undefined });
  await first.close();
  const second = await open(path, { sync });
  await second.write({ changed: '3' }, { sync: true });
  await second.close();
  expect(await read(path)).toEqual({
    state: { kept: '1', changed: '3', '!': '', 'ключ/😀': '1' },
    recoveries: [],
  });
});

test('a batch that failed after LevelDB took it leaves the checksum right', async () => {
  const path = emptyFolder();
  const storage = await open(path);
  const label = await openFile(join(path, 'UNCORDED'));
  await label.close();
  const writeLabel = vi.spyOn(Object.getPrototypeOf(label), 'write');
  onTestFinished(() => writeLabel.mockRestore());
  writeLabel.mockRejectedValueOnce(Object.assign(new Error('i/o error'), { code: 'EIO' }));

  await expect(storage.write({ a: '1' })).rejects.toMatchObject({ code: 'STORAGE_FAILED' });
  await storage.write({ b: '2' });
  await storage.close();
  expect(await read(path)).toEqual({ state: { a: '1', b: '2' }, recoveries: [] });
});

test('batches after a torn one are kept', async () => {
  const path = emptyFolder();
  // A limit on the size of files tears the log as a full disk does, and needs no root.
  const program = `
    import { levelStorage } from '@uncorded/storage-level';
    const storage = levelStorage({ path: ${JSON.stringify(path)} });
    await storage.load();
    const write = (key, value) => storage.write(new Map([[key, Buffer.from(value)]]), { sync: false });
    await write('before', '1');
    await write('torn', 'x'.repeat(1_000_000)).catch((error) => console.log(error.code));
    await write('after', '2');
    process.kill(process.pid, 'SIGKILL');`;
  const under = ['sh', '-c', 'ulimit -f 100 && exec "$@"', 'sh'];
  const result = await runProgram(program, { cwd: 'packages/storage-level', under });
  expect(result).toMatchObject({ stdout: 'STORAGE_FAILED\n', signal: 'SIGKILL' });
  expect(await read(path)).toEqual({ state: { before: '1', after: '2' }, recoveries: [] });
});

test('a write after close is refused', async () => {
  const storage = await open(emptyFolder());
  await storage.close();
  await expect(storage.write({ a: '1' })).rejects.toMatchObject({ code: 'STORAGE_FAILED' });
});

test.each([undefined, {}, { path: '' }, { path: 'a', sync: 'no' }, { path: 'a', onRecovery: 1 }])(
  'the options %j are refused',
  (options) => {
    expect(() => levelStorage(options)).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION' }),
    );
  },
);

test('a large batch is read over many turns of the event loop, and stored whole', async () => {
  const path = emptyFolder();
  const storage = levelStorage({ path });
  await storage.load();
  const entries = Array.from({ length: 5000 }, (_, index) => [`k${index}`, `${index}`]);
  let nowMs = 0;
  const monotonic = vi.spyOn(systemClock, 'monotonic').mockImplementation(() => nowMs);
  onTestFinished(() => monotonic.mockRestore());
  let readThisTurn = 0;
  let mostInATurn = 0;
  const endTurn = () => {
    readThisTurn = 0;
  };
  const batch = new Map(entries.map(([key, value]) => [key, Buffer.from(value)]));
  batch[Symbol.iterator] = function* () {
    for (const entry of batch.entries()) {
      if (readThisTurn++ === 0) setImmediate(endTurn);
      mostInATurn = Math.max(mostInATurn, readThisTurn);
      nowMs += 0.1;
      yield entry;
    }
  };
  await storage.write(batch, { sync: false });
  await storage.close();
  expect(mostInATurn).toBeLessThan(1000);
  expect(await read(path)).toEqual({ state: Object.fromEntries(entries), recoveries: [] });
});
