import * as fs from 'node:fs/promises';
import { ClassicLevel } from 'classic-level';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emptyFolder, open } from './folders.js';

/** What one write does, in order, on a system. `flush` is Node's sync: F_FULLFSYNC on macOS. */
async function stepsOfWrite(platform, { syncsAll, isPinned = false }) {
  const path = emptyFolder();
  const storage = await open(path, { sync: syncsAll });
  const handle = await fs.open(path);
  await handle.close();

  const steps = [];
  const note = (object, method, step) => {
    const real = object[method];
    return vi.spyOn(object, method).mockImplementation(async function (...args) {
      const result = await real.apply(this, args);
      steps.push(step);
      return result;
    });
  };
  const newBatch = ClassicLevel.prototype.batch;
  vi.spyOn(ClassicLevel.prototype, 'batch').mockImplementation(function () {
    const batch = newBatch.call(this);
    note(batch, 'write', 'batch');
    return batch;
  });
  note(Object.getPrototypeOf(handle), 'write', 'label');
  note(Object.getPrototypeOf(handle), 'datasync', 'flush');
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => vi.restoreAllMocks());

  await storage.write({ a: '1' }, { sync: isPinned });
  return steps;
}

test("on macOS a synced batch leaves the drive's cache before the write resolves", async () => {
  expect(await stepsOfWrite('darwin', { syncsAll: true })).toEqual(['batch', 'flush', 'label']);
});

test('on macOS a pinned batch leaves it before the label says so', async () => {
  const steps = await stepsOfWrite('darwin', { syncsAll: false, isPinned: true });
  expect(steps).toEqual(['batch', 'flush', 'label']);
});

test.each([
  ['darwin', false],
  ['linux', true],
])('on %s, with sync %s, no flush is added', async (platform, syncsAll) => {
  expect(await stepsOfWrite(platform, { syncsAll })).toEqual(['batch', 'label']);
});
